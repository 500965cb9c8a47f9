package dev.rangefinder.internal.toolkit.space;

import dev.rangefinder.synopsis.Tally;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Counts all rows into buckets that were laid out before the second pass. */
public final class PointTally implements Tally<PointTally> {
  private static final long serialVersionUID = 1;

  private final Space space;
  private final Locator locator;
  private final long seed;
  private final Random random;
  private final long[] counts;
  private final double[] point;

  /** Finds the bucket for a point, which may lie beyond the unit cube. Thread-safe. */
  @FunctionalInterface
  public interface Locator extends Serializable {
    int bucketOf(double[] point);
  }

  public PointTally(Space space, Locator locator, int buckets, long seed) {
    this.space = space;
    this.locator = locator;
    this.seed = seed;
    random = new Random(seed);
    counts = new long[buckets];
    point = new double[space.dimensions()];
  }

  @Override
  public PointTally fork(int part) {
    return new PointTally(
        space, locator, counts.length, new SplittableRandom(seed + part).nextLong());
  }

  @Override
  public void add(@Nullable Object[] row) {
    if (space.locate(row, point, random)) {
      counts[locator.bucketOf(point)]++;
    }
  }

  @Override
  public void merge(PointTally other) {
    Arrays.setAll(counts, i -> counts[i] + other.counts[i]);
  }

  /** The rows in each bucket. */
  public long[] counts() {
    return counts.clone();
  }
}
