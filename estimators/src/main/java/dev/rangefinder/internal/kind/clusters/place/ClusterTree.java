package dev.rangefinder.internal.kind.clusters.place;

import com.google.common.collect.Lists;
import dev.rangefinder.internal.toolkit.region.Geometries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.locationtech.jts.geom.Envelope;

/**
 * Splits a place's sampled rows again and again, always the cluster with the most rows times a
 * power of its spread. A cluster is halved across its longer side, which costs no bits to describe,
 * unless its rows differ more in size than in place; then they are parted by size.
 */
final class ClusterTree {
  /** Bounds every recursion over a tree. */
  static final int MAX_DEPTH = 320;

  /** No side is ever halved below 2 to this power. */
  static final int LEAST_LEVEL = -100;

  /** Rows are placed to no finer than this many halvings of the box round most of them. */
  private static final int FINEST_BITS = 24;

  /** Bounds the builder's memory. */
  private static final int MAX_SPLITS = 120_000;

  final RowMeasures rowMeasures;
  final Envelope extent;
  final boolean holdsPoints;
  final int leastLevel;

  /** The located rows, each cluster's together. */
  final int[] order;

  final ClusterNode root;

  /** The clusters that are split, by rank. */
  final List<ClusterNode> splits = new ArrayList<>();

  /**
   * Grows the tree until it has {@code maxLeaves} leaves with rows, or more splits than so many
   * bytes could hold.
   */
  ClusterTree(RowMeasures rowMeasures, Envelope wholeExtent, int maxLeaves, int bytes) {
    this.rowMeasures = rowMeasures;
    extent = wholeExtent.isNull() ? new Envelope(0, 0, 0, 0) : Geometries.clamp(wholeExtent);
    order = rowMeasures.located.clone();
    holdsPoints = rowMeasures.holdsPoints();
    double core = rowMeasures.coreSize();
    leastLevel = Math.max(LEAST_LEVEL, Math.getExponent(core > 0 ? core : 1) - FINEST_BITS);
    root = new ClusterNode(this, null, DyadicBox.around(extent, leastLevel), 0, order.length);
    PriorityQueue<ClusterNode> queue =
        new PriorityQueue<>(
            Comparator.<ClusterNode>comparingDouble(cluster -> -cluster.priority)
                .thenComparingInt(cluster -> cluster.from));
    Consumer<ClusterNode> offer =
        cluster -> {
          if (cluster.measure >= 0) {
            queue.add(cluster);
          }
        };
    offer.accept(root);
    for (int leaves = 1;
        !queue.isEmpty()
            && leaves < maxLeaves
            && splits.size() < Math.min(MAX_SPLITS, (long) Byte.SIZE * bytes); ) {
      ClusterNode cluster = queue.remove();
      split(cluster);
      leaves += cluster.child(false).count > 0 && cluster.child(true).count > 0 ? 1 : 0;
      offer.accept(cluster.child(false));
      offer.accept(cluster.child(true));
    }
  }

  private void split(ClusterNode cluster) {
    double[] values = rowMeasures.measures[cluster.measure];
    double threshold = cluster.threshold();
    int boundary = cluster.from;
    for (int i = cluster.from; i < cluster.to; i++) {
      int row = order[i];
      if (values[row] < threshold) {
        order[i] = order[boundary];
        order[boundary++] = row;
      }
    }
    cluster.rank = splits.size();
    cluster.lower =
        new ClusterNode(
            this, cluster, cluster.bounds.half(cluster.measure, false), cluster.from, boundary);
    cluster.upper =
        new ClusterNode(
            this, cluster, cluster.bounds.half(cluster.measure, true), boundary, cluster.to);
    splits.add(cluster);
  }

  /** A cluster's sampled rows, in the sample's own random order. */
  int[] rowsOf(ClusterNode cluster) {
    int[] rows = Arrays.copyOfRange(order, cluster.from, cluster.to);
    Arrays.sort(rows);
    return rows;
  }

  /**
   * Replaces the sample's counts by those of all rows, as a {@link LeafRouter} numbers the leaves.
   */
  void recount(long[] counts) {
    root.count = counts[0];
    for (ClusterNode cluster : Lists.reverse(splits)) {
      for (int side = 0; side < 2; side++) {
        ClusterNode child = cluster.child(side == 1);
        child.count = child.lower == null ? counts[2 * cluster.rank + side] : child.count;
      }
      cluster.count = cluster.child(false).count + cluster.child(true).count;
    }
  }
}
