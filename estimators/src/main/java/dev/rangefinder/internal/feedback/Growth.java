package dev.rangefinder.internal.feedback;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.io.ByteReader;
import dev.rangefinder.internal.io.ByteWriter;

/**
 * How a table's size has changed since it was analysed.
 *
 * @param rows the rows that it has now
 * @param scale the factor on all that its synopses say
 * @param streak how many filters in a row have found the synopses wrong by the same factor
 * @param streakError that factor
 */
record Growth(long rows, float scale, int streak, float streakError) {
  /** Smaller counts are too noisy to say anything about the whole table. */
  private static final double LEAST_ROWS = 30;

  private static final double TOLERANCE = 1.12;
  private static final int CONVINCING_STREAK = 4;
  private static final double MAX_SCALE = 1e12;

  static Growth none(long rows) {
    return new Growth(rows, 1, 0, 1);
  }

  /** The whole table has been counted. */
  Growth counted(long present) {
    return present == rows
        ? this
        : new Growth(
            present, limit((double) scale * Math.max(1, present) / Math.max(1, rows)), 0, 1);
  }

  /** Some of the table has been counted. */
  Growth atLeast(double seen) {
    return seen > rows ? new Growth(Math.round(seen), scale, streak, streakError) : this;
  }

  /** A filter returned so many rows where the scaled synopses expected so many. */
  Growth compared(double actual, double expected) {
    if (Math.min(actual, expected) < LEAST_ROWS) {
      return this;
    }
    double error = actual / expected;
    if (agree(error, 1)) {
      return streak == 0 ? this : new Growth(rows, scale, 0, 1);
    } else if (!agree(error, streakError)) {
      return new Growth(rows, scale, 1, limit(error));
    }
    double mean = (streakError * (double) streak + error) / (streak + 1);
    return streak + 1 < CONVINCING_STREAK
        ? new Growth(rows, scale, streak + 1, limit(mean))
        : new Growth(rows, limit(scale * mean), 0, 1);
  }

  void write(ByteWriter out) {
    out.writeUnsigned(rows).writeFloat(scale).writeUnsigned(streak).writeFloat(streakError);
  }

  static Growth read(ByteReader in) {
    return new Growth(
        in.readAtMost(Long.MAX_VALUE),
        readFactor(in),
        in.readIndex(CONVINCING_STREAK),
        readFactor(in));
  }

  private static float readFactor(ByteReader in) {
    float factor = in.readFloat();
    checkArgument(factor == limit(factor), "a factor is impossible");
    return factor;
  }

  private static boolean agree(double a, double b) {
    return a <= b * TOLERANCE && b <= a * TOLERANCE;
  }

  private static float limit(double factor) {
    return (float) Math.max(1 / MAX_SCALE, Math.min(MAX_SCALE, factor));
  }
}
