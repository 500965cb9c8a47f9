package dev.rangefinder.internal.toolkit.bucket;

import dev.rangefinder.internal.toolkit.space.Box;
import java.io.Serializable;
import java.util.List;

/** An immutable copy of a tree in a few arrays, parents first, for estimating and counting. */
public final class FlatBuckets implements Serializable {
  private static final long serialVersionUID = 1;

  private final int dimensions;

  /** Each bucket's low and high side in each dimension. */
  private final double[] sides;

  private final int[] ends;

  /** The rows in each box less all its children's boxes, and the volume of that. */
  private final float[] rows;

  private final double[] volumes;

  public FlatBuckets(Bucket root) {
    List<Bucket> buckets = root.subtree();
    dimensions = root.box().dimensions();
    sides = new double[2 * dimensions * buckets.size()];
    ends = new int[buckets.size()];
    rows = new float[buckets.size()];
    volumes = new double[buckets.size()];
    copy(root, 0);
  }

  public static int heapBytesForBucket(int dimensions) {
    return (2 * dimensions + 1) * Double.BYTES + Integer.BYTES + Float.BYTES;
  }

  public int size() {
    return ends.length;
  }

  /** The index after a bucket's last descendant. */
  public int end(int bucket) {
    return ends[bucket];
  }

  public Box rootBox() {
    return Box.of(dimensions, d -> sides[2 * d], d -> sides[2 * d + 1]);
  }

  /** The numerator of equation 1. */
  public double estimate(Box query) {
    return estimate(0, overlap(0, query), query);
  }

  /** Returns the index of the innermost bucket round a point; the root's if there is none. */
  public int locate(double[] point) {
    return locate(0, point);
  }

  /** As {@link #locate(double[])}, for the tree below one bucket. */
  public int locate(int root, double[] point) {
    int bucket = root;
    for (int child = root + 1; child < ends[bucket]; ) {
      if (contains(child, point)) {
        bucket = child++;
      } else {
        child = ends[child];
      }
    }
    return bucket;
  }

  private int copy(Bucket bucket, int index) {
    for (int d = 0; d < dimensions; d++) {
      sides[2 * (dimensions * index + d)] = bucket.box().low(d);
      sides[2 * (dimensions * index + d) + 1] = bucket.box().high(d);
    }
    volumes[index] = bucket.volumeOutsideChildren();
    rows[index] = (float) bucket.rowsOutsideChildren();
    int next = index + 1;
    for (Bucket child : bucket.children()) {
      next = copy(child, next);
    }
    ends[index] = next;
    return next;
  }

  private double estimate(int bucket, double overlap, Box query) {
    double total = 0;
    double bare = overlap;
    for (int child = bucket + 1; child < ends[bucket]; child = ends[child]) {
      double childOverlap = overlap(child, query);
      if (childOverlap > 0) {
        bare -= childOverlap;
        total += estimate(child, childOverlap, query);
      }
    }
    double share = volumes[bucket] > 0 ? bare / volumes[bucket] : 0;
    return total + rows[bucket] * Math.max(0, Math.min(1, share));
  }

  private double overlap(int bucket, Box query) {
    double volume = 1;
    for (int d = 0, at = 2 * dimensions * bucket; d < dimensions; d++, at += 2) {
      double width = Math.min(sides[at + 1], query.high(d)) - Math.max(sides[at], query.low(d));
      if (width <= 0) {
        return 0;
      }
      volume *= width;
    }
    return volume;
  }

  private boolean contains(int bucket, double[] point) {
    for (int d = 0, at = 2 * dimensions * bucket; d < dimensions; d++, at += 2) {
      if (point[d] < sides[at] || point[d] >= sides[at + 1]) {
        return false;
      }
    }
    return true;
  }
}
