package dev.rangefinder.internal.feedback;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;

/**
 * How a table's size has changed since it was analysed.
 *
 * @param rows the rows that it has now
 * @param scale the factor on all that its synopses say
 * @param streak how many filters in a row have found the synopses wrong by the same factor
 * @param streakError that factor
 */
record TableGrowth(long rows, float scale, int streak, float streakError) {
  /** Smaller counts are too noisy to say anything about the whole table. */
  private static final double LEAST_ROWS = 30;

  /** Errors within this ratio of each other count as the same, to allow for a synopsis's own. */
  private static final double TOLERANCE = 1.12;

  /** So many filters in a row are unlikely to be wrong by the same factor by chance. */
  private static final int CONVINCING_STREAK = 4;

  /** Keeps the factors, and their products with any count, finite. */
  private static final double MAX_SCALE = 1e12;

  static TableGrowth none(long rows) {
    return new TableGrowth(rows, 1, 0, 1);
  }

  /** Takes in a count of the whole table. */
  TableGrowth withRowCount(long present) {
    return present == rows
        ? this
        : new TableGrowth(
            present, clamp((double) scale * Math.max(1, present) / Math.max(1, rows)), 0, 1);
  }

  /** Raises the row count to a filter's result, if that is larger. */
  TableGrowth atLeast(double seen) {
    return seen > rows ? new TableGrowth(Math.round(seen), scale, streak, streakError) : this;
  }

  /** Takes in a filter's error, and rescales the synopses once a streak of filters agrees on it. */
  TableGrowth withFilterError(double actual, double expected) {
    if (Math.min(actual, expected) < LEAST_ROWS) {
      return this;
    }
    double error = actual / expected;
    if (agree(error, 1)) {
      return streak == 0 ? this : new TableGrowth(rows, scale, 0, 1);
    } else if (!agree(error, streakError)) {
      return new TableGrowth(rows, scale, 1, clamp(error));
    }
    double mean = (streakError * (double) streak + error) / (streak + 1);
    return streak + 1 < CONVINCING_STREAK
        ? new TableGrowth(rows, scale, streak + 1, clamp(mean))
        : new TableGrowth(rows, clamp(scale * mean), 0, 1);
  }

  void write(ByteWriter out) {
    out.writeUnsigned(rows).writeFloat(scale).writeUnsigned(streak).writeFloat(streakError);
  }

  static TableGrowth read(ByteReader in) {
    return new TableGrowth(
        in.readAtMost(Long.MAX_VALUE),
        readFactor(in),
        in.readIndex(CONVINCING_STREAK),
        readFactor(in));
  }

  private static float readFactor(ByteReader in) {
    float factor = in.readFloat();
    checkArgument(factor == clamp(factor), "a factor is impossible");
    return factor;
  }

  private static boolean agree(double a, double b) {
    return a <= b * TOLERANCE && b <= a * TOLERANCE;
  }

  private static float clamp(double factor) {
    return (float) Math.max(1 / MAX_SCALE, Math.min(MAX_SCALE, factor));
  }
}
