package dev.rangefinder.internal.kind.synthesis;

import dev.rangefinder.internal.toolkit.point.KdTree;
import java.util.Arrays;
import java.util.Random;

/** Where in a zone a point is placed (section 3.4 of the paper). */
enum Spread {
  /** On the line through the pair. */
  AXIS,
  /**
   * In any direction. Drawing from a ball until a point falls into the zone would never end in many
   * dimensions, so a direction is drawn, and then a distance at which it crosses the zone.
   */
  HYPERSPHERE;

  /** Returns a new point in a zone of a pair, measured from its first point. */
  double[] place(double[] from, double[] other, Zone zone, Random random) {
    double apart = Math.sqrt(KdTree.squaredDistance(from, other));
    double[] point = from.clone();
    if (apart == 0) {
      return point;
    }
    double[] direction = new double[from.length];
    Arrays.setAll(direction, d -> this == AXIS ? other[d] - from[d] : random.nextGaussian());
    double length = Math.sqrt(KdTree.squaredDistance(direction, new double[from.length]));
    double cosine = 0;
    for (int d = 0; d < from.length; d++) {
      cosine += direction[d] / length * (other[d] - from[d]) / apart;
    }
    // A direction that misses the zone meets it when turned round.
    boolean turns = zone == Zone.BETWEEN ? cosine < 0 : cosine >= 0.5;
    // In units of the pair's distance, the ray leaves the ball round the other point here.
    double exit = Math.max(0, 2 * (turns ? -cosine : cosine));
    double radius =
        switch (zone) {
          case BETWEEN -> radius(0, Math.min(1, exit), from.length, random);
          case BESIDE -> radius(exit, 1, from.length, random);
          case FAR -> radius(1, 2, from.length, random);
        };
    double step = (turns ? -radius : radius) * apart / length;
    Arrays.setAll(point, d -> from[d] + step * direction[d]);
    return point;
  }

  /** Draws a distance so that equal volumes are equally likely. */
  private double radius(double least, double most, int dimensions, Random random) {
    if (this == AXIS || most == 0) {
      return least + (most - least) * random.nextDouble();
    }
    double hollow = StrictMath.pow(least / most, dimensions);
    return most * StrictMath.pow(hollow + (1 - hollow) * random.nextDouble(), 1.0 / dimensions);
  }
}
