package dev.rangefinder.internal.column;

import dev.rangefinder.table.ColumnType;
import java.util.Optional;

/**
 * The best place to cut a bin, which runs over the distinct values {@code from} to {@code to - 1}.
 *
 * @param at the first value of the upper part
 * @param gain how much the cut is worth: the rows by which the bin's model misses there, counted
 *     for more towards the column's ends, where a miss is a larger ratio
 */
record BinSplit(int column, int from, int at, int to, double gain) {
  /** Every text column may have this many bins for the sake of ranges alone. */
  private static final int TEXT_RANGE_BINS = 8;

  /** A bin that misses by fewer rows than this is right, since counts are whole. */
  private static final double LEAST_MISS = 0.5;

  /** Once a text column has its bins for ranges, halving one is worth this share of its rows. */
  private static final double SPARE_HALVING = 1.0 / 200;

  /** Less than any miss of {@link #LEAST_MISS} is worth. */
  private static final double LAST_GAIN = 1e-6;

  /** Returns the cut, or nothing if the bin is right enough: to half a row, in most tables. */
  static Optional<BinSplit> of(int column, SampledColumn values, int from, int to) {
    if (to - from < 2) {
      return Optional.empty();
    }
    BinSplit split =
        values.isText() ? ofText(column, values, from, to) : ofNumbers(column, values, from, to);
    return split.gain > 0 ? Optional.of(split) : Optional.empty();
  }

  private static BinSplit ofNumbers(int column, SampledColumn values, int from, int to) {
    int[] ranks = values.ranks;
    double rows = ranks[to] - ranks[from];
    double one = rows / (to - from);
    double best = 0;
    int at = from + 1;
    double previous = 0;
    for (int i = from + 1; i < to; i++) {
      // Just above the last value and just below this one, the true count is the same.
      double here =
          (rows - one)
              * Histogram.fraction(values.numbers[from], values.numbers[i], values.numbers[to - 1]);
      double below = ranks[i] - ranks[from];
      double miss = Math.max(Math.abs(previous + one - below), Math.abs(here - below));
      // A range that falls between the two is given one value's rows, and should have none.
      boolean hasGap =
          values.survey.column().type() == ColumnType.REAL
              || values.numbers[i] - values.numbers[i - 1] > 1;
      miss = hasGap ? Math.max(miss, one - 1) : miss;
      int tail = Math.min(ranks[i], values.rows() - ranks[i]);
      double gain = miss < LEAST_MISS ? 0 : miss / Math.sqrt(Math.sqrt(tail));
      if (gain > best) {
        best = gain;
        at = i;
      }
      previous = here;
    }
    return best > 0
        ? new BinSplit(column, from, at, to, best)
        : ofSmallColumn(column, values, from, to);
  }

  /** Halves a bin with gaps, after all other cuts, if every row can have a bin of its own. */
  private static BinSplit ofSmallColumn(int column, SampledColumn values, int from, int to) {
    boolean hasGaps =
        values.survey.column().type() == ColumnType.REAL
            || values.numbers[to - 1] - values.numbers[from] >= to - from;
    boolean isWorthIt = hasGaps && values.rows() <= ColumnSummaries.MAX_BINS;
    return new BinSplit(column, from, (from + to) / 2, to, isWorthIt ? LAST_GAIN * (to - from) : 0);
  }

  /** Cuts beside the most frequent text, or in the middle of a bin that is too deep. */
  private static BinSplit ofText(int column, SampledColumn values, int from, int to) {
    double rows = values.ranks[to] - values.ranks[from];
    int mode = from;
    for (int i = from; i < to; i++) {
      mode = values.frequency(i) > values.frequency(mode) ? i : mode;
    }
    double mean = rows / (to - from);
    // A text that is not there also gets the mean, so a bin of few frequent texts is worth cutting.
    double miss = Math.max(values.frequency(mode) - mean, mean - 1);
    double modeGain = miss < LEAST_MISS ? 0 : miss / Math.sqrt(Math.sqrt(values.frequency(mode)));
    double rangeGain =
        rows
            / Math.sqrt(Math.sqrt(values.rows()))
            / (rows * TEXT_RANGE_BINS > values.rows() ? TEXT_RANGE_BINS : 1 / SPARE_HALVING);
    return modeGain >= rangeGain
        ? new BinSplit(column, from, Math.max(mode, from + 1), to, modeGain)
        : new BinSplit(column, from, (from + to) / 2, to, rangeGain);
  }
}
