package dev.rangefinder.internal.join.key;

import dev.rangefinder.internal.filter.Hits;
import java.util.Arrays;

/** Sums over the sampled partners of each key of a step. */
final class SampledPartners {
  /** The partners' values, and those times their doubts. */
  final double[] values;

  final double[] doubts;

  /** For a semi-join, whose values are chances, the chance that none has a value. */
  final double[] none;

  /** The values of the unseen rows for which they stand. */
  final double[] unseenValues;

  private final KeyMatch match;

  /** A partner's value is its rows in the join below, times its chance of passing. */
  SampledPartners(KeyTree.Step step, double[] rowsBelow, double[] doubtOfRow, UnseenRows rest) {
    match = step.match();
    int keys = match.starts.length;
    values = new double[keys];
    doubts = new double[keys];
    unseenValues = new double[keys];
    none = new double[step.isSemi() ? keys : 0];
    Arrays.fill(none, 1);
    for (int row : rest.passingRows) {
      int key = match.keyOfPartner[row];
      if (key >= 0) {
        double value = rest.passing[row] * rowsBelow[row];
        values[key] += value;
        doubts[key] += value * doubtOfRow[row];
        unseenValues[key] += rest.weights[row] * value;
        if (step.isSemi()) {
          none[key] *= 1 - Math.min(1, value);
        }
      }
    }
  }

  /**
   * How many times the mean value the partners of a parent's passing rows have, as far as chance
   * cannot explain the difference.
   */
  double liftAmong(UnseenRows parents, double mean) {
    double[] foundByKey = new double[values.length];
    double expected = 0;
    for (int row : parents.passingRows) {
      int key = match.keyOfRow[row];
      if (key >= 0) {
        double rows = parents.passing[row] * (1 + parents.weights[row]);
        expected += rows * match.unseenPartners[key] * mean;
        foundByKey[key] += rows * unseenValues[key];
      }
    }
    double found = 0;
    double squares = 0;
    for (double ofKey : foundByKey) {
      found += ofKey;
      squares += ofKey * ofKey;
    }
    if (found == 0 || expected == 0) {
      return 1;
    }
    double hits = found * found / squares;
    return Math.pow(
        found / expected, Hits.weightOfHits(hits, hits * expected / found, Hits.WEAK_MODEL));
  }
}
