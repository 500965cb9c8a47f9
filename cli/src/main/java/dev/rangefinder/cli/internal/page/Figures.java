package dev.rangefinder.cli.internal.page;

import dev.rangefinder.table.ColumnType;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** Numbers and values, written for people. */
final class Figures {
  private Figures() {}

  static String count(double count) {
    return String.format(Locale.ROOT, count < 1e15 ? "%,.0f" : "%.1e", count);
  }

  /** A count with its noun, as in "1 row" and "2 rows". */
  static String count(double count, String noun) {
    return count(count) + " " + noun + (Math.round(count) == 1 ? "" : "s");
  }

  static String percent(double share) {
    return share > 0 && share < 1e-4
        ? "under 0.01%"
        : plain(BigDecimal.valueOf(100 * share).round(new MathContext(share > 0.99 ? 4 : 2))) + "%";
  }

  static String bytes(int bytes) {
    return bytes < 10 << 10 ? count(bytes, "byte") : count(bytes / 1024.0) + "k";
  }

  /** A number in full, unless it is very large or very small. */
  static String plain(BigDecimal number) {
    BigDecimal digits = number.stripTrailingZeros();
    int magnitude = digits.precision() - digits.scale();
    if (magnitude > 19 || magnitude < -8) {
      return digits.round(new MathContext(3)).toString();
    }
    // Years and postcodes read better without a separator.
    return String.format(
        Locale.ROOT, (magnitude > 4 ? "%,." : "%.") + Math.max(0, digits.scale()) + "f", digits);
  }

  /** A column's value, from the number by which regions know it. */
  static String value(BigDecimal value, ColumnType type) {
    return switch (type) {
      case BOOLEAN -> String.valueOf(value.signum() != 0);
      case DATE -> time(TimeUnit.DAYS.toMillis(value.longValue()), "uuuu-MM-dd");
      case TIME -> time(value.longValue(), "HH:mm:ss");
      case TIMESTAMP -> time(value.longValue(), "uuuu-MM-dd HH:mm");
      case REAL -> plain(value.round(new MathContext(6)));
      default -> plain(value);
    };
  }

  static String time(long millis, String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.ROOT)
        .format(LocalDateTime.ofInstant(Instant.ofEpochMilli(millis), ZoneOffset.UTC));
  }

  /** The power of ten, or twice or five times that, which is nearest to a positive number. */
  static BigDecimal roundStep(double rough) {
    int exponent = (int) Math.floor(Math.log10(rough));
    double digit = rough / Math.pow(10, exponent);
    return BigDecimal.valueOf(digit < 1.5 ? 1 : digit < 3.2 ? 2 : digit < 7 ? 5 : 10, -exponent);
  }

  /** A length in a drawing. */
  static String pixels(double length) {
    long tenths = Math.round(10 * length);
    return tenths % 10 == 0 ? String.valueOf(tenths / 10) : String.valueOf(tenths / 10.0);
  }
}
