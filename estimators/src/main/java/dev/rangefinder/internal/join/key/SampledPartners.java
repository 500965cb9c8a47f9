package dev.rangefinder.internal.join.key;

import dev.rangefinder.internal.filter.Hits;
import java.util.Arrays;

/** Sums over the sampled partners of each key of a step. */
final class SampledPartners {
  /** The partners' values, and those times their doubts. */
  final double[] values;

  final double[] doubts;

  /** The chance that none has a value, where values are chances. */
  final double[] none;

  /** The unseen rows for which they stand, and the sum of those rows' values. */
  final double[] unseen;

  final double[] unseenValues;

  SampledPartners(KeyMatch match, double[] valueOfRow, double[] doubtOfRow, double[] weights) {
    int keys = match.starts.length;
    values = new double[keys];
    doubts = new double[keys];
    none = new double[keys];
    unseen = new double[keys];
    unseenValues = new double[keys];
    Arrays.fill(none, 1);
    for (int row : match.partnerRows) {
      int key = match.keyOfPartner[row];
      values[key] += valueOfRow[row];
      doubts[key] += valueOfRow[row] * doubtOfRow[row];
      none[key] *= 1 - Math.min(1, valueOfRow[row]);
      unseen[key] += weights[row];
      unseenValues[key] += weights[row] * valueOfRow[row];
    }
  }

  /**
   * How many times the mean value the partners of a parent's passing rows have, as far as chance
   * cannot explain the difference.
   */
  double liftAmong(KeyMatch match, double[] passing, double[] parentWeights, double mean) {
    double[] parents = new double[values.length];
    for (int row = 0; row < passing.length; row++) {
      if (match.keyOfRow[row] >= 0) {
        parents[match.keyOfRow[row]] += passing[row] * (1 + parentWeights[row]);
      }
    }
    double expected = 0;
    double found = 0;
    double squares = 0;
    for (int key = 0; key < parents.length; key++) {
      expected += parents[key] * unseen[key] * mean;
      found += parents[key] * unseenValues[key];
      squares += Math.pow(parents[key] * unseenValues[key], 2);
    }
    if (found == 0 || expected == 0) {
      return 1;
    }
    double hits = found * found / squares;
    return Math.pow(
        found / expected, Hits.weightOfHits(hits, hits * expected / found, Hits.WEAK_MODEL));
  }
}
