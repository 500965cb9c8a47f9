package dev.rangefinder.files.internal.value;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.text.Normalizer;
import java.util.regex.Pattern;

/** Text as it is compared, and as it is shown in a message. */
public final class UserText {
  private static final char FIRST_COMBINING_MARK = 0x300;
  private static final int LONGEST_QUOTED = 40;
  private static final Pattern SAFE_IN_SHELL = Pattern.compile("[-\\w./=]+");

  private UserText() {}

  /** Joins letters and their accents (NFC), so that texts that look the same are equal. */
  public static String composed(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= FIRST_COMBINING_MARK) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
      }
    }
    return text;
  }

  /** Returns the start of a value: all that {@link #quoted} needs. */
  public static String excerpt(String text) {
    return text.length() > LONGEST_QUOTED ? text.substring(0, LONGEST_QUOTED + 1) : text;
  }

  /** Returns a text as one word of a shell's command. */
  public static String forShell(String text) {
    return SAFE_IN_SHELL.matcher(text).matches() ? text : "'" + text.replace("'", "'\\''") + "'";
  }

  /** Returns a value in quotes, cut short, and without characters that would steer a terminal. */
  public static String quoted(String text) {
    return "'"
        + CharMatcher.javaIsoControl().replaceFrom(Ascii.truncate(text, LONGEST_QUOTED, "..."), ' ')
        + "'";
  }
}
