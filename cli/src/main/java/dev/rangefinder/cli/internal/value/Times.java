package dev.rangefinder.cli.internal.value;

import static java.lang.Integer.parseInt;

import com.google.common.base.Strings;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Dates and times in their usual spellings. A time with an offset is moved to UTC. */
final class Times {
  private static final long MILLIS_IN_DAY = 86_400_000;
  private static final long INVALID = Long.MIN_VALUE;
  private static final int ISO_DATE_LENGTH = "2024-01-31".length();
  private static final int ISO_TIMESTAMP_LENGTH = "2024-01-31 12:00:00".length();
  private static final int LONGEST = 64;
  private static final int DATES =
      Notation.DATE.bit() | Notation.DATE_DAY_FIRST.bit() | Notation.DATE_MONTH_FIRST.bit();
  private static final int UNAMBIGUOUS = Notation.DATE.bit() | Notation.TIMESTAMP.bit();

  private static final String CLOCK =
      "(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d+))?)?"
          + "(?:\\h?(?<half>[AaPp])[Mm])?";
  private static final String ZONE = "(?: ?(?:Z|UTC|GMT|(?<offset>[-+]\\d\\d(?::?\\d\\d)?)))?";
  private static final Pattern TIME = Pattern.compile(CLOCK);
  private static final Pattern YEAR_LAST =
      stamp("(?<day>\\d\\d?)([-/.])(?<month>\\d\\d?)\\2(?<year>\\d{4})");
  private static final List<Pattern> STAMPS =
      List.of(
          stamp("(?<year>\\d{4})([-/.])(?<month>\\d\\d?)\\2(?<day>\\d\\d?)"),
          YEAR_LAST,
          stamp("(?<day>\\d\\d?)[- ](?<month>[A-Za-z]{3,9})[- ](?<year>\\d{4})"),
          stamp("(?<month>[A-Za-z]{3,9})\\.? (?<day>\\d\\d?),? (?<year>\\d{4})"));

  private Times() {}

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
    } else if (!hasYear(text)) {
      return 0;
    }
    long dayFirst = parse(text, true);
    boolean maySwap = startsWithDigitsAnd(text, '/') || startsWithDigitsAnd(text, '-');
    long monthFirst = maySwap ? parse(text, false) : dayFirst;
    if (dayFirst == INVALID && monthFirst == INVALID) {
      return 0;
    }
    int fits =
        (dayFirst == INVALID ? 0 : Notation.DAY_FIRST)
            | (monthFirst == INVALID ? 0 : Notation.MONTH_FIRST)
            | (dayFirst == monthFirst ? UNAMBIGUOUS : 0);
    return text.indexOf(':') < 0 ? fits : fits & ~DATES;
  }

  static int days(String text, boolean dayFirst) {
    return (int) Math.floorDiv(millis(text, dayFirst), MILLIS_IN_DAY);
  }

  static long millis(String text, boolean dayFirst) {
    return valid(parse(text, dayFirst));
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

  private static boolean hasYear(String text) {
    for (int i = 0; i + 4 <= text.length(); i++) {
      if ((twoDigits(text, i) | twoDigits(text, i + 2)) >= 0) {
        return true;
      }
    }
    return false;
  }

  private static long parse(String text, boolean dayFirst) {
    try {
      long iso = parseIso(text);
      if (iso != INVALID) {
        return iso;
      }
      for (Pattern pattern : STAMPS) {
        Matcher match = pattern.matcher(text);
        if (match.matches()) {
          // Nobody writes the month first between points.
          boolean swapped = !dayFirst && pattern.equals(YEAR_LAST) && !match.group(2).equals(".");
          return millisOf(match, swapped);
        }
      }
      return INVALID;
    } catch (DateTimeException e) {
      return INVALID;
    }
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
    long midnight =
        LocalDate.of(year, twoDigits(text, 5), twoDigits(text, 8)).toEpochDay() * MILLIS_IN_DAY;
    if (!timed) {
      return midnight;
    }
    if (" T".indexOf(text.charAt(10)) < 0 || text.charAt(13) != ':' || text.charAt(16) != ':') {
      return INVALID;
    }
    LocalTime time = LocalTime.of(twoDigits(text, 11), twoDigits(text, 14), twoDigits(text, 17));
    return midnight + time.toSecondOfDay() * 1000L;
  }

  private static int twoDigits(String text, int at) {
    int tens = text.charAt(at) - '0';
    int ones = text.charAt(at + 1) - '0';
    return tens < 0 || tens > 9 || ones < 0 || ones > 9 ? -1 : tens * 10 + ones;
  }

  private static long millisOf(Matcher match, boolean swapped) {
    int day = parseInt(match.group(swapped ? "month" : "day"));
    int month = month(match.group(swapped ? "day" : "month"));
    long midnight =
        LocalDate.of(parseInt(match.group("year")), month, day).toEpochDay() * MILLIS_IN_DAY;
    if (match.group("hour") == null) {
      return midnight;
    }
    String offset = match.group("offset");
    return midnight
        + clockOf(match)
        - (offset == null ? 0 : ZoneOffset.of(offset).getTotalSeconds() * 1000L);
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
    try {
      return match.matches() ? clockOf(match) : INVALID;
    } catch (DateTimeException e) {
      return INVALID;
    }
  }

  private static long clockOf(Matcher match) {
    int hour = parseInt(match.group("hour"));
    String half = match.group("half");
    if (half != null && hour <= 12) {
      hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    }
    LocalTime time =
        LocalTime.of(hour, parseInt(match.group("minute")), leading(match.group("second"), 2));
    return time.toSecondOfDay() * 1000L + leading(match.group("fraction"), 3);
  }

  private static int leading(@Nullable String digits, int count) {
    return parseInt(Strings.padEnd(Strings.nullToEmpty(digits), count, '0').substring(0, count));
  }
}
