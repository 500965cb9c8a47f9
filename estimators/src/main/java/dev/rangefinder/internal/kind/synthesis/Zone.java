package dev.rangefinder.internal.kind.synthesis;

import java.util.List;
import java.util.Random;

/** The paper's three regions round a pair of points, by which side of the triangle the pair is. */
enum Zone {
  /** R1: further from both than they are from each other. Points are placed up to twice as far. */
  FAR,
  /** R2: within that distance of just one. */
  BESIDE,
  /** R3: within that distance of both. */
  BETWEEN;

  static final List<Zone> ALL = List.of(values());

  /**
   * Returns a point's zone from its distance to each of a pair, and theirs; or from the squares.
   */
  static Zone of(double toFirst, double toSecond, double apart) {
    return ALL.get((toFirst <= apart ? 1 : 0) + (toSecond <= apart ? 1 : 0));
  }

  static Zone random(Random random) {
    return ALL.get(random.nextInt(ALL.size()));
  }
}
