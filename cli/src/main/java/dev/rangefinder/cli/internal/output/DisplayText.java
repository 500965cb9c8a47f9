package dev.rangefinder.cli.internal.output;

import com.google.common.base.CharMatcher;

/** The user's text as a terminal may show it. */
public final class DisplayText {
  private DisplayText() {}

  /** Puts spaces for control characters, which would break a line or steer a terminal. */
  public static String printable(String text) {
    return CharMatcher.javaIsoControl().replaceFrom(text, ' ');
  }

  /** Returns at most {@code length} characters of a text, ending in dots if it was longer. */
  public static String shortened(String text, int length) {
    return text.codePointCount(0, text.length()) <= length
        ? text
        : text.substring(0, text.offsetByCodePoints(0, length - 3)) + "...";
  }
}
