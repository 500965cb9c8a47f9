package dev.rangefinder.internal.kind.stholes;

import dev.rangefinder.internal.space.Space;
import dev.rangefinder.synopsis.Tally;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Counts all rows into the buckets that were trained on the sample. */
final class BucketTally implements Tally<BucketTally> {
  private static final long serialVersionUID = 1;

  private final Space space;
  private final FlatBuckets buckets;
  private final long seed;
  private final Random random;
  private final long[] counts;
  private final double[] point;

  BucketTally(Space space, FlatBuckets buckets, long seed) {
    this.space = space;
    this.buckets = buckets;
    this.seed = seed;
    random = new Random(seed);
    counts = new long[buckets.size()];
    point = new double[space.dimensions()];
  }

  @Override
  public BucketTally fork(int part) {
    return new BucketTally(space, buckets, new SplittableRandom(seed + part).nextLong());
  }

  @Override
  public void add(@Nullable Object[] row) {
    if (space.locate(row, point, random)) {
      counts[buckets.locate(point)]++;
    }
  }

  @Override
  public void merge(BucketTally other) {
    Arrays.setAll(counts, i -> counts[i] + other.counts[i]);
  }

  /** Replaces the counts of the tree that the buckets were copied from. */
  void writeTo(Bucket root) {
    List<Bucket> tree = root.subtree();
    tree.forEach(bucket -> bucket.rows = 0);
    for (int i = 0; i < counts.length; i++) {
      Bucket holder = tree.get(i).owner();
      // Only a row beyond the root can be counted for a bucket that its holes fill.
      while (holder.volume() == 0) {
        holder = holder.children().get(0);
      }
      holder.owner().rows += (double) counts[i];
    }
  }
}
