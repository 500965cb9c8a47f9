package dev.rangefinder.calcite.internal.postgis;

import java.sql.Timestamp;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for PostgreSQL's infinite dates and timestamps, which overflow in Calcite. Infinity
 * lies beyond every literal, and prints as 9999-12-31, since Calcite prints four digits of a year.
 * Its negative is the first day that Calcite can read.
 */
final class InfiniteTimes {
  private static final LocalDate LAST = LocalDate.of(19_999, 12, 31);
  private static final LocalDate FIRST = LocalDate.of(1, 1, 1);

  /** The driver's own stand-ins lie beyond this, and every finite time in PostgreSQL within it. */
  private static final long FINITE_MILLIS = Long.MAX_VALUE / 2;

  private InfiniteTimes() {}

  /** Returns a date or timestamp from the driver as one that Calcite can hold. */
  @SuppressWarnings("JavaUtilDate") // JDBC's classes extend it.
  static @Nullable Object read(@Nullable Object value) {
    if (!(value instanceof java.util.Date time) || Math.abs(time.getTime()) < FINITE_MILLIS) {
      return value;
    }
    LocalDate day = time.getTime() > 0 ? LAST : FIRST;
    return time instanceof Timestamp
        ? Timestamp.valueOf(day.atStartOfDay())
        : java.sql.Date.valueOf(day);
  }

  /** Whether a day is the stand-in for infinity. That for its negative is a real date too. */
  static boolean isInfinity(long epochDay) {
    return epochDay == LAST.toEpochDay();
  }
}
