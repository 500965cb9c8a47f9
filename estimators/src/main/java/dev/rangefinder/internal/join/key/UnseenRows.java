package dev.rangefinder.internal.join.key;

import dev.rangefinder.internal.filter.FilteredRows;
import dev.rangefinder.internal.filter.Hits;
import dev.rangefinder.internal.summary.TableSummary;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a table's sampled rows say of the rows that are not in the sample. */
final class UnseenRows {
  /** A prior counts for this many sampled rows that have a value above 0. */
  private static final double PRIOR_HITS = 0.5;

  /** Where the synopses leave no passing row unseen, this share of one still may be. */
  private static final double LEAST_ROWS = 0.25;

  /** For each sampled row, how many unseen rows it stands for. */
  final double[] weights;

  /** How many rows are unseen, and how many of those pass the filter. */
  final double count;

  final double passingCount;

  private final double[] passing;

  UnseenRows(FilteredRows filtered) {
    TableSummary table = filtered.table();
    double[] relative = table.sample().unseenWeights();
    double sum = Arrays.stream(relative).sum();
    passing = filtered.passing();
    count = sum > 0 ? (double) table.base().rowCount() - relative.length : 0;
    weights = new double[relative.length];
    double seen = 0;
    double hits = 0;
    double squares = 0;
    for (int row = 0; row < weights.length && count > 0; row++) {
      weights[row] = relative[row] * count / sum;
      seen += passing[row];
      hits += weights[row] * passing[row];
      squares += weights[row] * weights[row];
    }
    double expected = filtered.rows() / table.corrections().scale();
    double unit = squares / count;
    passingCount =
        count <= 0
            ? 0
            : count
                * new Hits(hits / unit, count / unit, count / unit + count)
                    .correct(
                        Math.min(
                            1, Math.max(Math.min(LEAST_ROWS, expected), expected - seen) / count),
                        Hits.STRONG_MODEL);
  }

  /** A mean, and its variance relative to its square. */
  record Mean(double value, double variance) {}

  /** The mean of some values over all the unseen rows. */
  Mean meanOfAll(double[] values, double prior) {
    return mean(values, prior, typicalHit(values, prior), null);
  }

  /** The mean over the unseen rows that pass, which leans on that of all where few are sampled. */
  Mean meanOfPassing(double[] values, double prior) {
    double typical = typicalHit(values, prior);
    return mean(values, mean(values, prior, typical, null).value, typical, passing);
  }

  private double typicalHit(double[] values, double prior) {
    double sum = 0;
    int hits = 0;
    for (int row = 0; row < values.length; row++) {
      sum += weights[row] * values[row];
      hits += weights[row] * values[row] > 0 ? 1 : 0;
    }
    return Math.max(
        hits == 0 ? 0 : sum / hits, count / values.length * (hits == 0 ? Math.max(1, prior) : 1));
  }

  private Mean mean(double[] values, double prior, double typicalHit, double @Nullable [] chances) {
    if (count <= 0 || prior <= 0) {
      return new Mean(0, 0);
    }
    double sum = PRIOR_HITS * typicalHit;
    double rows = sum / prior;
    for (int row = 0; row < values.length; row++) {
      double weight = chances == null ? weights[row] : weights[row] * chances[row];
      sum += weight * values[row];
      rows += weight;
    }
    double mean = sum / rows;
    double squares = PRIOR_HITS * typicalHit * typicalHit;
    for (int row = 0; row < values.length; row++) {
      double error = (chances == null ? 1 : chances[row]) * weights[row] * (values[row] - mean);
      squares += error * error;
    }
    return new Mean(mean, squares / (sum * sum));
  }
}
