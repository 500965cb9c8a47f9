package dev.rangefinder.cli.internal.value;

import com.google.common.base.CharMatcher;
import java.text.Normalizer;

/** Text as it is compared, and as it is shown in a message. */
public final class Texts {
  private static final char FIRST_COMBINING_MARK = 0x300;
  private static final int LONGEST_QUOTED = 40;

  private Texts() {}

  /** Joins letters and their accents (NFC), so that texts that look the same are equal. */
  public static String composed(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= FIRST_COMBINING_MARK) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
      }
    }
    return text;
  }

  /** Puts spaces for control characters, which would break a line or steer a terminal. */
  public static String printable(String text) {
    return CharMatcher.javaIsoControl().replaceFrom(text, ' ');
  }

  /** Returns a value in quotes, cut short if it is long. */
  public static String quoted(String text) {
    return "'" + printable(shortened(text, LONGEST_QUOTED)) + "'";
  }

  /** Returns at most {@code length} characters of a text, ending in dots if it was longer. */
  public static String shortened(String text, int length) {
    return text.codePointCount(0, text.length()) <= length
        ? text
        : text.substring(0, text.offsetByCodePoints(0, length - 3)) + "...";
  }
}
