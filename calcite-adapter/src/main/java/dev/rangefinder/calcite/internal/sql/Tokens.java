package dev.rangefinder.calcite.internal.sql;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.sql.parser.SqlParserUtil;
import org.jspecify.annotations.Nullable;

/** Reads the words of a statement from left to right. */
final class Tokens {
  private static final Pattern BLANK = Pattern.compile("(?s)(?:\\s++|--[^\\n]*+|/\\*.*?\\*/)*+");
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}_$]++");
  private static final Pattern BARE_VALUE = Pattern.compile("[\\p{L}\\p{N}_.+-]++");
  private static final Pattern TEXT = quoted('\'', '\'');
  private static final List<Pattern> QUOTED_NAMES =
      List.of(quoted('"', '"'), quoted('`', '`'), quoted('[', ']'));

  private final String sql;
  private final CalciteConnectionConfig config;
  private int position;

  Tokens(String sql, CalciteConnectionConfig config) {
    this.sql = sql;
    this.config = config;
  }

  private static Pattern quoted(char open, char close) {
    return Pattern.compile("\\%s(?:[^\\%2$s]++|\\%2$s\\%2$s)*+\\%2$s".formatted(open, close));
  }

  /** Reads these keywords or marks if they come next, and else nothing. */
  boolean accept(String... words) {
    int start = position;
    for (String word : words) {
      String next = Character.isLetter(word.charAt(0)) ? read(WORD) : readMark();
      if (!word.equalsIgnoreCase(next)) {
        position = start;
        return false;
      }
    }
    return true;
  }

  void expect(String word) {
    if (!accept(word)) {
      throw unexpected(word);
    }
  }

  /** Reads the end, or says what else could have come. */
  void expectEnd(String alternatives) {
    accept(";");
    read(BLANK);
    if (position < sql.length()) {
      throw unexpected(alternatives + "the end");
    }
  }

  /** Reads a name, in the case that the connection gives it. */
  String name() {
    for (Pattern pattern : QUOTED_NAMES) {
      String quoted = read(pattern);
      if (quoted != null) {
        return SqlParserUtil.toCase(unquote(quoted), config.quotedCasing());
      }
    }
    String word = read(WORD);
    if (word == null) {
      throw unexpected("a name");
    }
    return SqlParserUtil.toCase(word, config.unquotedCasing());
  }

  /** Reads one or more names with a mark between them. */
  List<String> names(String separator) {
    List<String> names = new ArrayList<>();
    do {
      names.add(name());
    } while (accept(separator));
    return names;
  }

  /** Reads a text in quotes, or a word or number such as {@code 64k}. */
  String value() {
    String text = read(TEXT);
    String value = text != null ? unquote(text) : read(BARE_VALUE);
    if (value == null) {
      throw unexpected("a value");
    }
    return value;
  }

  /** All that has not been read. */
  String rest() {
    return sql.substring(position);
  }

  private @Nullable String readMark() {
    skipBlank();
    return position < sql.length() ? sql.substring(position, ++position) : null;
  }

  private @Nullable String read(Pattern pattern) {
    skipBlank();
    Matcher matcher = pattern.matcher(sql).region(position, sql.length());
    if (!matcher.lookingAt()) {
      return null;
    }
    position = matcher.end();
    return matcher.group();
  }

  private void skipBlank() {
    Matcher blank = BLANK.matcher(sql).region(position, sql.length());
    position = blank.lookingAt() ? blank.end() : position;
  }

  private static String unquote(String quoted) {
    String close = quoted.substring(quoted.length() - 1);
    return quoted.substring(1, quoted.length() - 1).replace(close + close, close);
  }

  private IllegalArgumentException unexpected(String expected) {
    skipBlank();
    String found = rest().isEmpty() ? "the end" : "'" + Ascii.truncate(rest(), 30, "...") + "'";
    return new IllegalArgumentException("expected " + expected + ", but found " + found);
  }
}
