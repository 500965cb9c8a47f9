package dev.rangefinder.internal.kind.sthistogram;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import dev.rangefinder.internal.toolkit.space.Box;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Figure 5 of the paper, with its three accelerations, as one sweep inside another for each
 * dimension. As printed it stays at a candidate that overlaps a hotspot; this one moves on.
 *
 * <p>The sweep is quadratic or cubic, so it runs over a bounded sample. A hotspot that it finds is
 * then fitted to all the points.
 */
final class HotspotDetector {
  /** So many points are swept for each hotspot that there may be. */
  private static final int POINTS_FOR_HOTSPOT = 32;

  // Bounds on the swept points. The sweep is quadratic in a plane, and cubic in space.
  private static final int LEAST_POINTS = 256;
  private static final int MOST_POINTS_IN_PLANE = 4096;
  private static final int MOST_POINTS_IN_SPACE = 1024;

  private final Box region;
  private final List<double[]> points;
  private final List<double[]> swept;
  private final boolean[] taken;
  private final int leastFrequency;

  /** A candidate's width as a share of the region's, the same in every dimension. */
  private final double scale;

  private final double[] corner;
  private final List<Box> hotspots = new ArrayList<>();

  private HotspotDetector(Box region, List<double[]> points, int s, int f) {
    this.region = region;
    this.points = points;
    int most = region.dimensions() == 2 ? MOST_POINTS_IN_PLANE : MOST_POINTS_IN_SPACE;
    int wanted = Ints.constrainToRange(POINTS_FOR_HOTSPOT * f, LEAST_POINTS, most);
    swept = points.subList(0, Math.min(points.size(), wanted));
    taken = new boolean[swept.size()];
    leastFrequency = (swept.size() + f - 1) / f;
    scale = StrictMath.pow(s, -1.0 / region.dimensions());
    corner = new double[region.dimensions()];
  }

  /**
   * Returns at most f disjoint boxes, each round at least 1/f of the points and within a box of the
   * region's shape and 1/s of its size.
   *
   * @param points in random order
   */
  static List<Box> detectHotspots(Box region, List<double[]> points, int s, int f) {
    HotspotDetector detector = new HotspotDetector(region, points, s, f);
    int[][] sorted = new int[region.dimensions()][];
    Arrays.setAll(sorted, detector::sortedBy);
    detector.sweep(0, sorted);
    return detector.hotspots;
  }

  private int[] sortedBy(int d) {
    return IntStream.range(0, swept.size())
        .boxed()
        .sorted(Comparator.comparingDouble(i -> swept.get(i)[d]))
        .mapToInt(i -> i)
        .toArray();
  }

  /**
   * Tries each candidate's place in one dimension, those before it being fixed.
   *
   * @param sorted the points between the fixed sides, sorted by this and each later dimension
   */
  private void sweep(int d, int[][] sorted) {
    int[] order = sorted[d];
    double previous = Double.NaN;
    // The last points are pruned, as they are too few for a hotspot.
    for (int i = 0; i + leastFrequency <= order.length; i++) {
      double start = swept.get(order[i])[d];
      if (taken[order[i]] || start == previous) {
        continue;
      }
      previous = start;
      corner[d] = start;
      // One look ahead settles the condition of minimum projected frequency.
      if (!isBetweenSides(swept.get(order[i + leastFrequency - 1]), d)) {
        continue;
      }
      if (d == corner.length - 1) {
        consider(order, i);
      } else {
        sweep(d + 1, narrow(sorted, d));
      }
    }
  }

  /** Filtering the sorted lists spares sorting the points between a dimension's sides. */
  private int[][] narrow(int[][] sorted, int d) {
    int[][] narrowed = sorted.clone();
    for (int later = d + 1; later < sorted.length; later++) {
      int[] kept = new int[sorted[later].length];
      int size = 0;
      for (int point : sorted[later]) {
        if (!taken[point] && isBetweenSides(swept.get(point), d)) {
          kept[size++] = point;
        }
      }
      narrowed[later] = Arrays.copyOf(kept, size);
    }
    return narrowed;
  }

  /** Makes the candidate at the corner a hotspot, if it is one. */
  private void consider(int[] order, int first) {
    List<double[]> members = new ArrayList<>();
    int last = corner.length - 1;
    for (int i = first; i < order.length && isBetweenSides(swept.get(order[i]), last); i++) {
      if (!taken[order[i]]) {
        members.add(swept.get(order[i]));
      }
    }
    if (members.size() < leastFrequency) {
      return;
    }
    Box tight = Lattice.boxRound(members);
    if (isFree(tight)) {
      Box hotspot = adjustDataSpace(tight);
      hotspots.add(hotspot);
      for (int i = 0; i < taken.length; i++) {
        taken[i] |= hotspot.contains(swept.get(i));
      }
    }
  }

  /**
   * Widens a box round swept points to all points of the candidate, if it stays clear of others.
   */
  private Box adjustDataSpace(Box tight) {
    Box candidate =
        Box.of(
            corner.length, d -> corner[d], d -> Math.nextUp(corner[d] + scale * region.width(d)));
    Box fitted = Lattice.boxRound(points.stream().filter(candidate::contains).toList());
    return isFree(fitted) ? fitted : tight;
  }

  private boolean isFree(Box box) {
    // The sweep is nearest to the last ones.
    for (Box hotspot : Lists.reverse(hotspots)) {
      if (hotspot.overlaps(box)) {
        return false;
      }
    }
    return !box.equals(region);
  }

  private boolean isBetweenSides(double[] point, int d) {
    return corner[d] <= point[d] && point[d] <= corner[d] + scale * region.width(d);
  }
}
