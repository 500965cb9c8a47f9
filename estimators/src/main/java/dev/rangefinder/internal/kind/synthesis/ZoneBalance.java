package dev.rangefinder.internal.kind.synthesis;

import dev.rangefinder.internal.toolkit.point.KdTree;
import java.util.Arrays;
import java.util.List;

/**
 * Counts how often generated points fall into each zone of the sample's pairs. Points that are
 * distributed like the sample fall into each a third of the time. The paper looks at all pairs for
 * each point, which is too slow; this looks at all pairs of a few of the sample's points.
 */
final class ZoneBalance {
  /** These make about 500 pairs, to which every generated point is compared. */
  private static final int REFERENCE_POINTS = 32;

  private final List<double[]> referencePoints;
  private final double[][] apart;
  private final long[] counts = new long[Zone.ALL.size()];

  /** The sample is in random order. */
  ZoneBalance(List<double[]> sample) {
    referencePoints = sample.subList(0, Math.min(REFERENCE_POINTS, sample.size()));
    apart = referencePoints.stream().map(this::distancesFrom).toArray(double[][]::new);
  }

  /** Returns for how many pairs a point lies in each zone. */
  int[] effectOf(double[] point) {
    double[] distances = distancesFrom(point);
    int[] effect = new int[counts.length];
    for (int i = 0; i < distances.length; i++) {
      for (int j = 0; j < i; j++) {
        effect[Zone.of(distances[i], distances[j], apart[i][j]).ordinal()]++;
      }
    }
    return effect;
  }

  /** The ε for which the points so far are balanced: the greatest ratio of two counts, less 1. */
  double imbalance() {
    return imbalanceWith(new int[counts.length]);
  }

  /** What {@link #imbalance} would be with one more point. */
  double imbalanceWith(int[] effect) {
    long least = Long.MAX_VALUE;
    long most = 0;
    for (int zone = 0; zone < counts.length; zone++) {
      least = Math.min(least, counts[zone] + effect[zone]);
      most = Math.max(most, counts[zone] + effect[zone]);
    }
    return (most + 1.0) / (least + 1.0) - 1;
  }

  void add(int[] effect) {
    Arrays.setAll(counts, zone -> counts[zone] + effect[zone]);
  }

  private double[] distancesFrom(double[] point) {
    double[] distances = new double[referencePoints.size()];
    Arrays.setAll(distances, i -> KdTree.squaredDistance(point, referencePoints.get(i)));
    return distances;
  }
}
