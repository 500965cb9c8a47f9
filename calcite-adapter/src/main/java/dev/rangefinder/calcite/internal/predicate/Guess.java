package dev.rangefinder.calcite.internal.predicate;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A condition whose selectivity was guessed.
 *
 * @param condition its text, with column names
 * @param reason why statistics did not answer
 * @param remedy what would mend that
 */
public record Guess(String condition, String reason, String remedy) {
  private static final Pattern FIELD_OR_TEXT = Pattern.compile("'[^']*+'|\\$(\\d{1,9})");
  private static final int MAX_LENGTH = 200;

  /** Describes a condition on fields with the given names. */
  static Guess of(String condition, List<String> names, Gap gap) {
    String text =
        FIELD_OR_TEXT
            .matcher(Ascii.truncate(condition, MAX_LENGTH, "..."))
            .replaceAll(match -> Matcher.quoteReplacement(spell(match, names)));
    return new Guess(text, gap.reason(), gap.remedy());
  }

  private static String spell(java.util.regex.MatchResult match, List<String> names) {
    int field = match.group(1) == null ? names.size() : Integer.parseInt(match.group(1));
    return field < names.size() ? names.get(field) : match.group();
  }
}
