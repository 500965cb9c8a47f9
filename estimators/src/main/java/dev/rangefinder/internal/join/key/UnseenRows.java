package dev.rangefinder.internal.join.key;

import dev.rangefinder.internal.filter.FilteredRows;
import dev.rangefinder.internal.filter.Hits;
import dev.rangefinder.internal.summary.TableSummary;
import java.util.Arrays;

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

  /** See {@link UnseenWeights#typicalWeight}. */
  final double typicalWeight;

  /** The sampled rows that may pass the filter, which are often few. */
  final int[] passingRows;

  /** Each sampled row's chance of passing. */
  final double[] passing;

  UnseenRows(FilteredRows filtered) {
    TableSummary table = filtered.table();
    UnseenWeights unseen = UnseenWeights.of(table);
    weights = unseen.weights;
    count = unseen.count;
    typicalWeight = unseen.typicalWeight;
    passing = filtered.passing();
    passingRows = positive(passing);
    double seen = 0;
    double hits = 0;
    for (int row : passingRows) {
      seen += passing[row];
      hits += weights[row] * passing[row];
    }
    double expected = filtered.rows() / table.corrections().scale();
    double trials = count / typicalWeight;
    passingCount =
        count <= 0
            ? 0
            : count
                * new Hits(hits / typicalWeight, trials, trials + count)
                    .correct(
                        Math.min(
                            1, Math.max(Math.min(LEAST_ROWS, expected), expected - seen) / count),
                        Hits.STRONG_MODEL);
  }

  private static int[] positive(double[] values) {
    int[] found = new int[values.length];
    int size = 0;
    for (int i = 0; i < values.length; i++) {
      found[size] = i;
      size += values[i] > 0 ? 1 : 0;
    }
    return Arrays.copyOf(found, size);
  }

  /** A mean, and its variance relative to its square. */
  record Mean(double value, double variance) {}

  /** The mean of some counts over all the unseen rows. */
  double meanOfAll(long[] counts, double prior) {
    double sum = 0;
    int hits = 0;
    for (int row = 0; row < counts.length; row++) {
      double weighted = weights[row] * (double) counts[row];
      sum += weighted;
      hits += weighted > 0 ? 1 : 0;
    }
    return count > 0 ? leaning(sum, count, prior, typicalHit(sum, hits, prior)) : 0;
  }

  /** The mean over the unseen rows that pass, which leans on that of all where few are sampled. */
  Mean meanOfPassing(double[] values, double prior) {
    if (count <= 0 || prior <= 0) {
      return new Mean(0, 0);
    }
    double all = 0;
    int hits = 0;
    for (int row = 0; row < values.length; row++) {
      double weighted = weights[row] * values[row];
      all += weighted;
      hits += weighted > 0 ? 1 : 0;
    }
    double sum = 0;
    double rows = 0;
    for (int row : passingRows) {
      sum += weights[row] * passing[row] * values[row];
      rows += weights[row] * passing[row];
    }
    double typical = typicalHit(all, hits, prior);
    double mean = leaning(sum, rows, leaning(all, count, prior, typical), typical);
    double squares = PRIOR_HITS * typical * typical;
    for (int row : passingRows) {
      double error = passing[row] * weights[row] * (values[row] - mean);
      squares += error * error;
    }
    return new Mean(mean, squares / Math.pow(sum + PRIOR_HITS * typical, 2));
  }

  private double typicalHit(double sum, int hits, double prior) {
    return Math.max(
        hits == 0 ? 0 : sum / hits, count / weights.length * (hits == 0 ? Math.max(1, prior) : 1));
  }

  /** The mean of so many rows with this sum, and of the rows for which a prior counts. */
  private static double leaning(double sum, double rows, double prior, double typicalHit) {
    double priorSum = PRIOR_HITS * typicalHit;
    return (sum + priorSum) / (rows + priorSum / prior);
  }
}
