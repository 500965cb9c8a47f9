package dev.rangefinder.files.internal.value;

import com.fasterxml.jackson.core.io.NumberInput;
import com.google.common.base.CharMatcher;
import com.google.common.primitives.Longs;
import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers with a decimal point or comma, an exponent, or marks between their thousands. */
public final class NumberText {
  private static final int DECIMAL = Notation.DECIMAL_POINT.bit() | Notation.DECIMAL_COMMA.bit();
  private static final int WHOLE = Notation.INTEGER.bit() | DECIMAL;
  private static final int DIGITS_THAT_ALWAYS_FIT = 18;
  private static final char MINUS_SIGN = '\u2212';

  /** No-break spaces, and the Swiss apostrophes. */
  private static final String GROUP_MARKS = "\u00a0\u202f'\u2019";

  private static final Pattern WITH_POINT = pattern('.', ',');
  private static final Pattern WITH_COMMA = pattern(',', '.');
  private static final Pattern NOT_FINITE = Pattern.compile("(?i)NaN|[-+]?Inf(inity)?");
  private static final CharMatcher IS_GROUP_MARK = CharMatcher.anyOf(GROUP_MARKS + " ");

  private static final int LONGEST_AMOUNT = 32;

  /** It stands before or after all digits: 12€50 is not 1250. */
  private static final Pattern ORNAMENT =
      Pattern.compile("^([-+−(]?)\\h*[\\p{Sc}%]\\h*|\\h*[\\p{Sc}%]\\h*(?=[-)]?$)");

  private static final Pattern WIDE = Pattern.compile("[！-～]+");

  /** Zeros and plus signs that make a number look like a code. */
  private static final Pattern PADDING = Pattern.compile("^(?:\\+|(-))?0*(?=\\d)");

  private NumberText() {}

  /**
   * Whether a text is a number but for a currency, a per cent sign, an accountant's minus or wide
   * digits.
   */
  static boolean isAmount(String text) {
    return text.length() > 1
        && text.length() <= LONGEST_AMOUNT
        && (isOrnament(text.charAt(text.charAt(0) == '-' ? 1 : 0))
            || isOrnament(text.charAt(text.length() - 1)))
        && notations(bare(text)) != 0;
  }

  private static boolean isOrnament(char c) {
    return c == '%'
        || c == '('
        || c == '-'
        || (c >= '０' && c <= '９')
        || Character.getType(c) == Character.CURRENCY_SYMBOL;
  }

  /**
   * Returns the number in an amount or a code: {@code ($5)} and {@code 5-} are -5, and {@code 007}
   * is 7.
   */
  public static String bare(String text) {
    String number = ORNAMENT.matcher(narrowed(text)).replaceFirst("$1");
    if (number.startsWith("(") && number.endsWith(")")) {
      number = "-" + number.substring(1, number.length() - 1);
    } else if (number.endsWith("-")) {
      number = "-" + number.substring(0, number.length() - 1);
    }
    return PADDING.matcher(number).replaceFirst("$1");
  }

  /** East Asian keyboards type a wide twin of each ASCII character. */
  private static String narrowed(String text) {
    return WIDE.matcher(text)
        .replaceAll(
            run ->
                Matcher.quoteReplacement(Normalizer.normalize(run.group(), Normalizer.Form.NFKC)));
  }

  private static Pattern pattern(char decimal, char thousands) {
    String grouped = "[1-9]\\d{0,2}(?:[" + thousands + GROUP_MARKS + "]\\d{3}){1,6}";
    String fraction = "[" + decimal + "]\\d+";
    // Plain spaces group only a number with a fraction: 555 123 456 is a telephone.
    String spaced = "[1-9]\\d{0,2}(?: \\d{3}){1,6}" + fraction;
    String plain =
        "(?:(?:0|[1-9]\\d*)(?:" + fraction + ")?|" + fraction + ")(?:[eE][-+]?\\d{1,3})?";
    return Pattern.compile(
        "[-+%s]?(?:%s|%s(?:%s)?|%s)".formatted(MINUS_SIGN, plain, grouped, fraction, spaced));
  }

  /** Returns the notations that a text fits. Codes such as {@code 00501} fit none. */
  static int notations(String text) {
    int length = text.length();
    int start = text.startsWith("-") ? 1 : 0;
    int end = endOfDigits(text, start);
    int digits = end - start;
    if (digits > 1 && text.charAt(start) == '0') {
      return 0;
    }
    if (digits > 0 && end == length) {
      // A longer number would lose digits as a double, and is surely a key.
      return digits <= DIGITS_THAT_ALWAYS_FIT || Longs.tryParse(text) != null ? WHOLE : 0;
    }
    if (digits > 0 && text.charAt(end) == '.' && endOfDigits(text, end + 1) == length) {
      boolean mayBeThousands = length - end == 4 && digits <= 3 && text.charAt(start) != '0';
      return mayBeThousands ? DECIMAL : Notation.DECIMAL_POINT.bit();
    }
    // Dates are turned away here, since the patterns are slow.
    boolean isDate = digits > 0 && (text.charAt(end) == '-' || text.charAt(end) == '/');
    return length == 0 || isDate ? 0 : rarerNotations(text);
  }

  private static int rarerNotations(String text) {
    if (!Character.isDigit(text.charAt(text.length() - 1))) {
      return text.length() <= "-Infinity".length() && NOT_FINITE.matcher(text).matches()
          ? DECIMAL
          : 0;
    }
    if (Character.isLetter(text.charAt(0)) || text.indexOf(':') >= 0) {
      return 0;
    }
    // +4930123456 is a telephone, and 12E345 a part.
    if (text.indexOf('.') < 0 && text.indexOf(',') < 0 && isCode(text)) {
      return 0;
    }
    return (WITH_POINT.matcher(text).matches() ? Notation.DECIMAL_POINT.bit() : 0)
        | (WITH_COMMA.matcher(text).matches() ? Notation.DECIMAL_COMMA.bit() : 0);
  }

  private static boolean isCode(String text) {
    boolean telephone = text.startsWith("+") && text.length() > 7;
    int leadingDigits = endOfDigits(text, 0);
    return telephone || (leadingDigits > 1 && text.regionMatches(true, leadingDigits, "e", 0, 1));
  }

  private static int endOfDigits(String text, int start) {
    int i = start;
    while (i < text.length() && text.charAt(i) >= '0' && text.charAt(i) <= '9') {
      i++;
    }
    return i;
  }

  static double read(String text, char decimal) {
    if (Character.isLetter(text.charAt(text.length() - 1))) {
      if (text.equalsIgnoreCase("NaN")) {
        return Double.NaN;
      }
      return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    return NumberInput.parseDouble(
        decimal == '.' && isPlain(text) ? text : plain(text, decimal), true);
  }

  private static boolean isPlain(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '-' || text.charAt(i) > 'e') {
        return false;
      }
    }
    return true;
  }

  private static String plain(String text, char decimal) {
    return IS_GROUP_MARK
        .removeFrom(text)
        .replace(decimal == '.' ? "," : ".", "")
        .replace(decimal, '.')
        .replace(MINUS_SIGN, '-');
  }
}
