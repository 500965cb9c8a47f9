package dev.rangefinder.internal.kind.sthistogram;

import dev.rangefinder.internal.toolkit.Cancellation;
import dev.rangefinder.internal.toolkit.bucket.Bucket;
import dev.rangefinder.internal.toolkit.space.Box;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * ConstructHotspotTree, figure 7 of the paper. Buckets get no counts here.
 *
 * @param resolution the cells across the grid on which skew is measured
 */
record HotspotTree(int resolution) {
  /** Bounds every recursion over a tree. */
  static final int MAX_DEPTH = 64;

  /** A bucket that is still to be divided, and the points in it. */
  private record PendingBucket(Bucket bucket, List<double[]> points, double skew) {}

  /**
   * Gives a parent one child for each box, and shares out more buckets among these by their skew.
   * Shares are rounded so that their sum is kept, and what one child cannot use goes to the next.
   *
   * @param points the points in each box, in random order
   * @return how many of the further buckets were made
   */
  int adopt(Bucket parent, List<Box> boxes, List<List<double[]>> points, int more, int depth) {
    List<PendingBucket> children = new ArrayList<>();
    for (int i = 0; i < boxes.size(); i++) {
      Bucket child = new Bucket(boxes.get(i), 0);
      parent.adopt(child);
      children.add(
          new PendingBucket(
              child, points.get(i), more == 0 ? 0 : skew(child.box(), points.get(i))));
    }
    children.sort(Comparator.comparingDouble(PendingBucket::skew).reversed());
    double skewLeft = children.stream().mapToDouble(PendingBucket::skew).sum();
    int left = more;
    for (PendingBucket pending : children) {
      int share = share(left, pending.skew, skewLeft);
      if (share > 0 && depth < MAX_DEPTH) {
        left -= construct(pending.bucket, pending.points, share, depth);
      }
      skewLeft -= pending.skew;
    }
    return more - left;
  }

  /** Makes at most so many buckets inside one, and returns their number. */
  private int construct(Bucket bucket, List<double[]> points, int buckets, int depth) {
    Cancellation.check();
    int parts = Math.max(buckets, 2);
    List<Box> found = HotspotDetector.detectHotspots(bucket.box(), points, parts, parts);
    // With room for one bucket, two halves may both be hotspots.
    List<Box> hotspots = found.subList(0, Math.min(found.size(), buckets));
    List<List<double[]>> inside =
        hotspots.stream().map(box -> points.stream().filter(box::contains).toList()).toList();
    return hotspots.size() + adopt(bucket, hotspots, inside, buckets - hotspots.size(), depth + 1);
  }

  /** A bucket's share of some buckets, by its relative skew. */
  static int share(int buckets, double skew, double allSkew) {
    return skew > 0 ? (int) Math.round(buckets * skew / Math.max(skew, allSkew)) : 0;
  }

  /** The sum, over the cells that a box meets, of the squared error of their mean count. */
  double skew(Box box, List<double[]> points) {
    long[] cells = points.stream().mapToLong(this::cellOf).sorted().toArray();
    double squares = 0;
    for (int i = 0, run = 0; i < cells.length; i++) {
      run = i > 0 && cells[i] == cells[i - 1] ? run + 1 : 0;
      squares += 2 * run + 1;
    }
    double size = 1;
    for (int d = 0; d < box.dimensions(); d++) {
      size *= Math.ceil(box.high(d) * resolution) - Math.floor(box.low(d) * resolution);
    }
    return Math.max(0, squares - (double) cells.length * cells.length / size);
  }

  private long cellOf(double[] point) {
    long cell = 0;
    for (double coordinate : point) {
      cell = cell * resolution + (long) (coordinate * resolution);
    }
    return cell;
  }
}
