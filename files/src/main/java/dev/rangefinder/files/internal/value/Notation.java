package dev.rangefinder.files.internal.value;

import dev.rangefinder.files.table.ReadOptions.DateOrder;
import dev.rangefinder.table.ColumnType;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A way of writing the values of a column. One text may fit several: {@code 12} is an integer and a
 * decimal, {@code 01/02/2024} is a day in February or in January. A column takes the first notation
 * that all its values fit. Sets of notations are bit masks, since one is made for every value.
 */
public enum Notation {
  BOOLEAN(ColumnType.BOOLEAN),
  INTEGER(ColumnType.INTEGER),
  DECIMAL_POINT(ColumnType.REAL),
  DECIMAL_COMMA(ColumnType.REAL),
  /** A date that has only one reading. */
  DATE(ColumnType.DATE),
  TIMESTAMP(ColumnType.TIMESTAMP),
  DATE_DAY_FIRST(ColumnType.DATE),
  DATE_MONTH_FIRST(ColumnType.DATE),
  DATE_YEAR_FIRST(ColumnType.DATE),
  TIMESTAMP_DAY_FIRST(ColumnType.TIMESTAMP),
  TIMESTAMP_MONTH_FIRST(ColumnType.TIMESTAMP),
  TIMESTAMP_YEAR_FIRST(ColumnType.TIMESTAMP),
  TIME(ColumnType.TIME),
  GEOMETRY(ColumnType.GEOMETRY),
  TEXT(ColumnType.TEXT);

  /** The set of all notations. */
  public static final int ALL = (1 << values().length) - 1;

  /** The notations that read {@code 01/02/2024} as a day in February. */
  public static final int DAY_FIRST = DATE_DAY_FIRST.bit() | TIMESTAMP_DAY_FIRST.bit();

  /** The notations that read {@code 01/02/2024} as a day in January. */
  public static final int MONTH_FIRST = DATE_MONTH_FIRST.bit() | TIMESTAMP_MONTH_FIRST.bit();

  /** The notations that read {@code 01/02/03} as a day in 2001. */
  public static final int YEAR_FIRST = DATE_YEAR_FIRST.bit() | TIMESTAMP_YEAR_FIRST.bit();

  /** No notation, but a remark beside them: the text is a date whose year has two digits. */
  public static final int SHORT_YEAR = ALL + 1;

  /** Another remark: the text is a number but for its ornaments, such as a currency. */
  public static final int AMOUNT = SHORT_YEAR << 1;

  /** A third remark: the amount can only have a decimal comma. */
  public static final int COMMA_AMOUNT = AMOUNT << 1;

  private static final int LONGEST_MISSING = 6;
  private static final Set<String> MISSING =
      Set.of("null", "(null)", "\\n", "na", "n/a", "#n/a", "<na>", "nat", "none", "nil", "-");

  private final ColumnType type;

  Notation(ColumnType type) {
    this.type = type;
  }

  /** Returns the notations that a trimmed text fits. A word for a missing value fits them all. */
  public static int fitting(String text) {
    int fits = NumberText.notations(text);
    if (fits == 0) {
      if (meansMissing(text)) {
        return ALL;
      }
      if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
        fits = BOOLEAN.bit();
      } else {
        fits = GeometryText.resembles(text) ? GEOMETRY.bit() : DateTimeText.notations(text);
      }
      if (fits == 0 && NumberText.isAmount(text)) {
        fits =
            NumberText.notations(NumberText.bare(text)) == DECIMAL_COMMA.bit()
                ? AMOUNT | COMMA_AMOUNT
                : AMOUNT;
      }
    }
    return fits | TEXT.bit();
  }

  /** The set of the notations of a type. */
  public static int ofType(ColumnType type) {
    return Stream.of(values()).filter(n -> n.type == type).mapToInt(Notation::bit).sum();
  }

  /** The set of the notations that read dates in one order. */
  public static int ofOrder(DateOrder order) {
    return switch (order) {
      case DMY -> DAY_FIRST;
      case MDY -> MONTH_FIRST;
      case YMD -> YEAR_FIRST;
    };
  }

  /** The preferred notation of a set that is not empty. */
  public static Notation first(int notations) {
    return values()[Integer.numberOfTrailingZeros(notations)];
  }

  /** Whether a text stands for NULL in a column that is not text, where NA may be Namibia. */
  public static boolean meansMissing(String text) {
    return text.isEmpty()
        || (text.length() <= LONGEST_MISSING
            && !Character.isDigit(text.charAt(text.length() - 1))
            && MISSING.contains(text.toLowerCase(Locale.ROOT)));
  }

  /** The set that holds only this notation. */
  public int bit() {
    return 1 << ordinal();
  }

  /** The type of a column in this notation. */
  public ColumnType type() {
    return type;
  }

  /**
   * Reads a text as the class that {@link #type} names.
   *
   * @throws IllegalArgumentException if the text is not in this notation
   */
  public Object read(String text) {
    return switch (this) {
      case BOOLEAN -> Boolean.valueOf(text);
      case INTEGER -> Long.valueOf(text);
      case DECIMAL_POINT -> NumberText.read(text, '.');
      case DECIMAL_COMMA -> NumberText.read(text, ',');
      case DATE, DATE_DAY_FIRST -> DateTimeText.days(text, DateOrder.DMY);
      case DATE_MONTH_FIRST -> DateTimeText.days(text, DateOrder.MDY);
      case DATE_YEAR_FIRST -> DateTimeText.days(text, DateOrder.YMD);
      case TIMESTAMP, TIMESTAMP_DAY_FIRST -> DateTimeText.millis(text, DateOrder.DMY);
      case TIMESTAMP_MONTH_FIRST -> DateTimeText.millis(text, DateOrder.MDY);
      case TIMESTAMP_YEAR_FIRST -> DateTimeText.millis(text, DateOrder.YMD);
      case TIME -> DateTimeText.millisOfDay(text);
      case GEOMETRY -> GeometryText.read(text);
      case TEXT -> UserText.composed(text);
    };
  }
}
