package dev.rangefinder.files.internal.text;

import com.google.common.base.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.regex.Pattern;

/**
 * Tells whether bytes are plainly Western European text in windows-1252. There an accented letter
 * stands alone or in a pair among ASCII letters, and signs stand outside words. Other scripts,
 * other code pages and UTF-8 give long runs, or signs within words.
 */
final class WesternText {
  static final Charset CHARSET = Charset.forName("windows-1252");

  /** So many runs of bytes above ASCII settle it. */
  private static final int ENOUGH_RUNS = 10_000;

  /** A list of the world's places has a few odd names in any encoding. */
  private static final double MOST_ODD_SHARE = 0.05;

  private static final int LONGEST_RUN = 4;

  /** Letters of Latin-1 and œ, less those that are far commoner in Turkish and Central Europe. */
  private static final String LETTER = "[À-ÏÑ-ÖØ-Üß-ïñ-öø-üÿŒœ]";

  private static final String OPENING = "[“‘„«¿¡£€§©±µ\u00a0]";
  private static final String CLOSING = "[”“’»®™°ºª²…€\u00a0]";
  private static final String JOINING = "[’´–—·°\u00a0]";
  private static final String SIGN = "[€£¥¢§©®°±²³µ¼½¾×÷•–—…«»“”‘’„‰ºª\u00a0]";

  /** A run between its neighbours, of which "a" stands for a letter and " " for anything else. */
  private static final Pattern PLAUSIBLE =
      Pattern.compile(
          String.join(
              "|",
              "a" + LETTER + "{1,2}" + CLOSING + "?.",
              "." + OPENING + "?" + LETTER + "{1,2}a",
              " [àèéÀÈÉØ] ",
              " " + OPENING + "a",
              "a" + CLOSING + " ",
              "." + JOINING + LETTER + "?.",
              " " + SIGN + "{1,2} "));

  private WesternText() {}

  static boolean isPlain(InputStream bytes) throws IOException {
    int runs = 0;
    int odd = 0;
    ByteArrayOutputStream run = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << 13];
    int before = ' ';
    for (int count = 0; count >= 0 && runs < ENOUGH_RUNS; ) {
      count = bytes.read(buffer);
      for (int i = 0; i < Math.abs(count); i++) {
        int next = count < 0 ? ' ' : buffer[i];
        if (next == 0) {
          return false;
        } else if (next < 0 && run.size() <= LONGEST_RUN) {
          run.write(next);
          continue;
        } else if (run.size() > 0) {
          runs++;
          odd += isPlausible(before, run, next) ? 0 : 1;
          run.reset();
        }
        before = next;
      }
    }
    return odd <= MOST_ODD_SHARE * runs;
  }

  private static boolean isPlausible(int before, ByteArrayOutputStream run, int after) {
    boolean isUtf8 = Utf8.isWellFormed(run.toByteArray());
    return !isUtf8
        && PLAUSIBLE.matcher(kindOf(before) + run.toString(CHARSET) + kindOf(after)).matches();
  }

  private static String kindOf(int ascii) {
    return ascii > 0 && Character.isLetter(ascii) ? "a" : " ";
  }
}
