package dev.rangefinder.files.internal.value;

import static java.lang.Integer.parseInt;

import com.google.common.base.Strings;
import dev.rangefinder.files.table.ReadOptions.DateOrder;
import dev.rangefinder.table.ColumnType;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Dates and times in their usual spellings. A time with an offset is moved to UTC. */
final class DateTimeText {
  private static final long MILLIS_IN_DAY = 86_400_000;
  private static final long INVALID = Long.MIN_VALUE;
  private static final int ISO_DATE_LENGTH = "2024-01-31".length();
  private static final int ISO_TIMESTAMP_LENGTH = "2024-01-31 12:00:00".length();
  private static final int LONGEST = 64;
  private static final int SHORTEST_DATE = "1/2/24".length();

  /** A year of two digits is this one or one of the next 99, as in POSIX. */
  private static final int FIRST_SHORT_YEAR = 1969;

  private static final int DATES = Notation.ofType(ColumnType.DATE);
  private static final int UNAMBIGUOUS = Notation.DATE.bit() | Notation.TIMESTAMP.bit();

  private static final String CLOCK =
      "(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d+))?)?"
          + "(?:\\h?(?<half>[AaPp])[Mm])?";
  private static final String ZONE = "(?: ?(?:Z|UTC|GMT|(?<offset>[-+]\\d\\d(?::?\\d\\d)?)))?";
  private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";
  private static final String WEEKDAY = "(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]{0,6},? )?";

  /** 09:00-17:00 is a span of hours, so a time with an offset must have its seconds. */
  private static final Pattern TIME = Pattern.compile("(?![\\d:]{4,5} ?[-+])" + CLOCK + ZONE);

  /** Three numbers, whose order may be open. The groups are named for the day coming first. */
  private static final Pattern NUMBERS =
      stamp("(?<day>\\d\\d?)(?<mark>[-/.])(?<month>\\d\\d?)\\k<mark>" + YEAR);

  private static final List<Pattern> STAMPS =
      List.of(
          stamp("(?<year>\\d{4})([-/.])(?<month>\\d\\d?)\\2(?<day>\\d\\d?)"),
          NUMBERS,
          stamp(WEEKDAY + "(?<day>\\d\\d?)[- /]?(?<month>[A-Za-z]{3,9})[- /]?" + YEAR),
          stamp(WEEKDAY + "(?<month>[A-Za-z]{3,9})\\.? (?<day>\\d\\d?),? " + YEAR));

  private DateTimeText() {}

  private static Pattern stamp(String date) {
    return Pattern.compile(date + "(?:(?:T|,? )" + CLOCK + ZONE + ")?");
  }

  /** Returns the notations that a text fits. */
  static int notations(String text) {
    // Every value of a text column comes here, so most must be turned away without a pattern.
    if (text.length() > LONGEST) {
      return 0;
    } else if (startsWithDigitsAnd(text, ':')) {
      return clock(text) == INVALID ? 0 : Notation.TIME.bit();
    } else if (!mayBeDate(text)) {
      return 0;
    }
    int fits = Notation.DAY_FIRST | Notation.MONTH_FIRST | Notation.YEAR_FIRST | UNAMBIGUOUS;
    if (parseIso(text) == INVALID) {
      Matcher match = match(text);
      fits = match == null ? 0 : readingsOf(match);
    }
    return text.indexOf(':') < 0 ? fits : fits & ~DATES;
  }

  private static int readingsOf(Matcher match) {
    int fits = 0;
    long first = INVALID;
    boolean agree = true;
    for (DateOrder order : DateOrder.values()) {
      long millis = millisOf(match, order);
      if (millis != INVALID) {
        fits |= Notation.ofOrder(order);
        first = first == INVALID ? millis : first;
        agree &= millis == first;
      }
    }
    int both = Notation.DAY_FIRST | Notation.MONTH_FIRST;
    if (agree && (fits & both) == both) {
      fits |= UNAMBIGUOUS;
    }
    return fits != 0 && match.group("year").length() == 2 ? fits | Notation.SHORT_YEAR : fits;
  }

  static int days(String text, DateOrder order) {
    return (int) Math.floorDiv(millis(text, order), MILLIS_IN_DAY);
  }

  static long millis(String text, DateOrder order) {
    long iso = parseIso(text);
    Matcher match = iso == INVALID ? match(text) : null;
    return valid(match == null ? iso : millisOf(match, order));
  }

  static int millisOfDay(String text) {
    return (int) valid(clock(text));
  }

  private static long valid(long millis) {
    if (millis == INVALID) {
      throw new IllegalArgumentException("there is no such date or time");
    }
    return millis;
  }

  /** Whether one or two digits, and then a mark, begin the text. */
  private static boolean startsWithDigitsAnd(String text, char mark) {
    int at = text.indexOf(mark);
    return (at == 1 || at == 2) && Character.isDigit(text.charAt(0));
  }

  /** A date has two runs of digits or more, and ends in one or in the letters after a time. */
  private static boolean mayBeDate(String text) {
    int length = text.length();
    if (length < SHORTEST_DATE || (twoDigits(text, length - 2) < 0 && !endsInDayOrTime(text))) {
      return false;
    }
    int runs = 0;
    for (int i = 0; i < length && runs < 2; i++) {
      runs += isDigit(text, i) && (i == 0 || !isDigit(text, i - 1)) ? 1 : 0;
    }
    return runs == 2;
  }

  private static boolean endsInDayOrTime(String text) {
    return isDigit(text, text.length() - 1) || text.indexOf(':') > 0;
  }

  private static boolean isDigit(String text, int at) {
    return text.charAt(at) >= '0' && text.charAt(at) <= '9';
  }

  private static @Nullable Matcher match(String text) {
    for (Pattern pattern : STAMPS) {
      Matcher match = pattern.matcher(text);
      if (match.matches()) {
        return match;
      }
    }
    return null;
  }

  /** Reads the two commonest spellings without a regular expression. */
  private static long parseIso(String text) {
    boolean timed = text.length() == ISO_TIMESTAMP_LENGTH;
    if ((!timed && text.length() != ISO_DATE_LENGTH)
        || text.charAt(4) != '-'
        || text.charAt(7) != '-'
        || (twoDigits(text, 0) | twoDigits(text, 2)) < 0) {
      return INVALID;
    }
    int year = twoDigits(text, 0) * 100 + twoDigits(text, 2);
    long midnight = midnight(year, twoDigits(text, 5), twoDigits(text, 8));
    if (!timed || midnight == INVALID) {
      return midnight;
    }
    if (" T".indexOf(text.charAt(10)) < 0 || text.charAt(13) != ':' || text.charAt(16) != ':') {
      return INVALID;
    }
    long time = timeOfDay(twoDigits(text, 11), twoDigits(text, 14), twoDigits(text, 17));
    return time == INVALID ? INVALID : midnight + time;
  }

  private static long midnight(int year, int month, int day) {
    boolean exists =
        month >= 1 && month <= 12 && day >= 1 && day <= Month.of(month).length(Year.isLeap(year));
    return exists ? LocalDate.of(year, month, day).toEpochDay() * MILLIS_IN_DAY : INVALID;
  }

  private static long midnight(String year, String month, String day) {
    int number = parseInt(year);
    if (year.length() == 2) {
      number = FIRST_SHORT_YEAR + Math.floorMod(number - FIRST_SHORT_YEAR, 100);
    }
    return midnight(number, month(month), parseInt(day));
  }

  private static long timeOfDay(int hour, int minute, int second) {
    boolean exists = (hour | minute | second) >= 0 && hour < 24 && minute < 60 && second < 60;
    return exists ? LocalTime.of(hour, minute, second).toSecondOfDay() * 1000L : INVALID;
  }

  private static int twoDigits(String text, int at) {
    int tens = text.charAt(at) - '0';
    int ones = text.charAt(at + 1) - '0';
    return tens < 0 || tens > 9 || ones < 0 || ones > 9 ? -1 : tens * 10 + ones;
  }

  private static long millisOf(Matcher match, DateOrder order) {
    long midnight = midnightOf(match, order);
    if (midnight == INVALID || match.group("hour") == null) {
      return midnight;
    }
    long time = clockOf(match);
    return time == INVALID ? INVALID : midnight + time;
  }

  private static long midnightOf(Matcher match, DateOrder order) {
    String day = match.group("day");
    String month = match.group("month");
    String year = match.group("year");
    if (!match.pattern().equals(NUMBERS)) {
      return midnight(year, month, day);
    }
    boolean hasPoints = match.group("mark").equals(".");
    boolean isPadded = day.length() == 2 && month.length() == 2;
    if (hasPoints && year.length() == 4) {
      return midnight(year, month, day);
    } else if (hasPoints && (!isPadded || order == DateOrder.MDY)) {
      // 1.2.10 is a version, and nobody writes the month first between points.
      return INVALID;
    }
    return switch (order) {
      case DMY -> midnight(year, month, day);
      case MDY -> midnight(year, day, month);
      case YMD -> isPadded && year.length() == 2 ? midnight(day, month, year) : INVALID;
    };
  }

  private static int month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return parseInt(text);
    }
    for (Month month : Month.values()) {
      if (month.name().startsWith(text.toUpperCase(Locale.ROOT))) {
        return month.getValue();
      }
    }
    return 0;
  }

  private static long clock(String text) {
    Matcher match = TIME.matcher(text);
    long time = match.matches() ? clockOf(match) : INVALID;
    return time == INVALID ? INVALID : Math.floorMod(time, MILLIS_IN_DAY);
  }

  /** The time in UTC, which may fall on the day before or after. */
  private static long clockOf(Matcher match) {
    int hour = parseInt(match.group("hour"));
    String half = match.group("half");
    if (half != null && hour <= 12) {
      hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    }
    long time = timeOfDay(hour, parseInt(match.group("minute")), leading(match.group("second"), 2));
    String offset = match.group("offset");
    try {
      long ahead = offset == null ? 0 : ZoneOffset.of(offset).getTotalSeconds() * 1000L;
      return time == INVALID ? INVALID : time + leading(match.group("fraction"), 3) - ahead;
    } catch (DateTimeException e) {
      return INVALID;
    }
  }

  private static int leading(@Nullable String digits, int count) {
    return parseInt(Strings.padEnd(Strings.nullToEmpty(digits), count, '0').substring(0, count));
  }
}
