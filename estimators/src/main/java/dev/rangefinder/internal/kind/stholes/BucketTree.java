package dev.rangefinder.internal.kind.stholes;

import dev.rangefinder.internal.toolkit.bucket.Bucket;
import dev.rangefinder.internal.toolkit.space.Box;
import java.util.List;

/**
 * A histogram while it learns from queries. Not thread-safe.
 *
 * <p>This is BuildAndRefine of Fuchs, He and Lee, <i>Compressed histograms with arbitrary bucket
 * layouts for selectivity estimation</i>, with two additions.
 *
 * <p>Their root never grows, as that would shift every grid. Here, rows beyond it get a new root of
 * twice the size, on whose grid lines the old one lies, so that nothing shifts.
 *
 * <p>They propose ageing by a flag that a bucket loses for good at its first query, so a bucket
 * that was used once would never age. Here a bucket's merge penalty halves for every half-life,
 * counted in queries, in which no query meets it.
 */
final class BucketTree {
  static final int AGE_BITS = 4;
  static final int MAX_DOUBLINGS = 16;
  private static final int MAX_AGE = (1 << AGE_BITS) - 1;

  final BoxCoding coding;

  /** In queries; 0 if buckets do not age. */
  final int halfLife;

  private final BucketMerger merger;
  private Bucket root;
  private int queriesInHalfLife;

  BucketTree(Bucket root, BoxCoding coding, int halfLife, int queriesInHalfLife) {
    this.root = root;
    this.coding = coding;
    this.halfLife = halfLife;
    this.queriesInHalfLife = queriesInHalfLife;
    merger = new BucketMerger(root, coding);
  }

  Bucket root() {
    return root;
  }

  int size() {
    return merger.size();
  }

  int queriesInHalfLife() {
    return queriesInHalfLife;
  }

  /**
   * Learns from a query, and merges until at most {@code capacity} buckets are left.
   *
   * @param points the result, each point of which stands for {@code weight} rows
   */
  void learn(Box query, List<double[]> points, double weight, int capacity) {
    if (halfLife > 0 && ++queriesInHalfLife >= halfLife) {
      queriesInHalfLife = 0;
      for (Bucket bucket : root.subtree()) {
        bucket.age = Math.min(MAX_AGE, bucket.age + 1);
        merger.touched(bucket);
      }
    }
    new HoleDriller(coding, merger, query, weight).visit(root, points);
    mergeDownTo(capacity);
  }

  void mergeDownTo(int capacity) {
    merger.mergeDownTo(capacity);
  }

  /** Grows the root until it holds the points, but for those beyond {@link #MAX_DOUBLINGS}. */
  void cover(List<double[]> points) {
    Box old = root.box();
    Box limit = Box.of(old.dimensions(), d -> rootLow(MAX_DOUBLINGS), d -> rootHigh(MAX_DOUBLINGS));
    for (double[] point : points) {
      while (!root.box().contains(point)
          && limit.contains(point)
          && root.height() < Bucket.MAX_DEPTH) {
        growToward(point);
      }
    }
  }

  static double rootLow(int doublings) {
    return 0.5 - Math.scalb(0.5, doublings);
  }

  static double rootHigh(int doublings) {
    return 0.5 + Math.scalb(0.5, doublings);
  }

  private void growToward(double[] point) {
    Box box = root.box();
    for (int d = 0; d < point.length; d++) {
      if (point[d] < box.low(d) || point[d] >= box.high(d)) {
        box = box.with(d, box.low(d) - box.width(d) / 2, box.high(d) + box.width(d) / 2);
      }
    }
    Bucket wider = new Bucket(box, 0);
    wider.adopt(root);
    merger.touched(root);
    merger.added(wider);
    root = wider;
  }
}
