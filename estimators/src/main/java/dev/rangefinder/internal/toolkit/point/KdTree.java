package dev.rangefinder.internal.toolkit.point;

import dev.rangefinder.internal.toolkit.space.Box;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** Points of the unit cube, halved again and again at the median of their widest dimension. */
public final class KdTree {
  /** In many dimensions a search prunes nothing, so it ends after comparing so many points. */
  private static final int MAX_COMPARED = 2048;

  private final List<double[]> points;
  private final int leafSize;

  /** The points' indexes. A node is a range of these, and its halves meet in its middle. */
  private final int[] order;

  /** The axis and coordinate of each node's cut, at its middle. */
  private final int[] axes;

  private final double[] cuts;

  public KdTree(List<double[]> points, int leafSize) {
    this.points = points;
    this.leafSize = leafSize;
    order = IntStream.range(0, points.size()).toArray();
    axes = new int[order.length];
    cuts = new double[order.length];
    divide(0, order.length);
  }

  /** Returns a point by its rank in an order that keeps every node's points together. */
  public double[] pointAt(int rank) {
    return points.get(order[rank]);
  }

  /** Passes on the least box round each leaf's points, with their number. */
  void forEachLeaf(ObjIntConsumer<Box> action) {
    forEachLeaf(0, order.length, action);
  }

  /**
   * Returns the k nearest other points to one, nearest first. They are exact unless the search
   * would have to compare more than {@link #MAX_COMPARED} points.
   */
  public List<double[]> nearest(int index, int k) {
    NeighbourSearch search = new NeighbourSearch(index, Math.min(k, order.length - 1));
    search.visit(0, order.length);
    return Arrays.stream(search.found).mapToObj(points::get).toList();
  }

  public static double squaredDistance(double[] a, double[] b) {
    double sum = 0;
    for (int d = 0; d < a.length; d++) {
      sum += (a[d] - b[d]) * (a[d] - b[d]);
    }
    return sum;
  }

  private void divide(int from, int to) {
    if (to - from <= leafSize) {
      return;
    }
    Box box = boxRound(from, to);
    int axis = 0;
    for (int d = 1; d < box.dimensions(); d++) {
      axis = box.width(d) > box.width(axis) ? d : axis;
    }
    long[] keys = new long[to - from];
    for (int i = from; i < to; i++) {
      keys[i - from] = (long) (pointAt(i)[axis] * (1 << 30)) << Integer.SIZE | order[i];
    }
    Arrays.sort(keys);
    for (int i = from; i < to; i++) {
      order[i] = (int) keys[i - from];
    }
    int middle = (from + to) >>> 1;
    axes[middle] = axis;
    cuts[middle] = pointAt(middle)[axis];
    divide(from, middle);
    divide(middle, to);
  }

  private void forEachLeaf(int from, int to, ObjIntConsumer<Box> action) {
    if (to - from > leafSize) {
      forEachLeaf(from, (from + to) >>> 1, action);
      forEachLeaf((from + to) >>> 1, to, action);
    } else if (to > from) {
      action.accept(boxRound(from, to), to - from);
    }
  }

  private Box boxRound(int from, int to) {
    return Box.round(IntStream.range(from, to).mapToObj(this::pointAt).toList());
  }

  /** One search for neighbours. */
  private final class NeighbourSearch {
    private final int index;
    private final double[] point;
    private final int[] found;
    private final double[] distances;
    private int compared;

    NeighbourSearch(int index, int k) {
      this.index = index;
      point = points.get(index);
      found = new int[k];
      distances = new double[k];
      Arrays.fill(distances, Double.POSITIVE_INFINITY);
    }

    void visit(int from, int to) {
      if (found.length == 0 || compared >= MAX_COMPARED) {
        return;
      }
      if (to - from <= leafSize) {
        for (int i = from; i < to; i++) {
          offer(order[i]);
        }
        return;
      }
      int middle = (from + to) >>> 1;
      double beyond = point[axes[middle]] - cuts[middle];
      visit(beyond < 0 ? from : middle, beyond < 0 ? middle : to);
      if (beyond * beyond < distances[found.length - 1]) {
        visit(beyond < 0 ? middle : from, beyond < 0 ? to : middle);
      }
    }

    private void offer(int other) {
      compared++;
      double distance = squaredDistance(point, points.get(other));
      int at = found.length - 1;
      if (other == index || distance >= distances[at]) {
        return;
      }
      for (; at > 0 && distances[at - 1] > distance; at--) {
        found[at] = found[at - 1];
        distances[at] = distances[at - 1];
      }
      found[at] = other;
      distances[at] = distance;
    }
  }
}
