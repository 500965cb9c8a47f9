package dev.rangefinder.cli.internal.session;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Cuts a text into statements at the semicolons that stand outside quotes and comments. */
public final class SqlScript {
  private static final Pattern QUERY = Pattern.compile("(?i)\\(|(SELECT|WITH|VALUES|TABLE)\\b");
  private static final Pattern EXPLAIN = Pattern.compile("(?i)EXPLAIN\\b");

  private SqlScript() {}

  /**
   * A statement without its semicolon.
   *
   * @param line the line of the text on which it starts, from 1
   */
  public record Statement(String sql, int line) {}

  /** Returns the statements. The last needs no semicolon. */
  public static List<Statement> split(String text) {
    List<Statement> statements = new ArrayList<>();
    int start = -1;
    int line = 1;
    int startLine = 1;
    for (int at = 0; at < text.length(); ) {
      int end = endOfToken(text, at);
      if (text.charAt(at) == ';') {
        if (start >= 0) {
          statements.add(new Statement(text.substring(start, at), startLine));
        }
        start = -1;
      } else if (start < 0 && !Character.isWhitespace(text.charAt(at)) && !isComment(text, at)) {
        start = at;
        startLine = line;
      }
      for (; at < end; at++) {
        line += text.charAt(at) == '\n' ? 1 : 0;
      }
    }
    if (start >= 0) {
      statements.add(new Statement(text.substring(start).stripTrailing(), startLine));
    }
    return statements;
  }

  /** Whether a statement's result is the text of a plan. */
  public static boolean isExplain(String sql) {
    return EXPLAIN.matcher(sql).lookingAt();
  }

  static boolean isQuery(String sql) {
    return QUERY.matcher(sql).lookingAt();
  }

  private static boolean isComment(String text, int at) {
    return text.startsWith("--", at) || text.startsWith("/*", at);
  }

  /** A doubled quote reads as two quoted tokens, which serves as well. */
  private static int endOfToken(String text, int at) {
    char first = text.charAt(at);
    if (first == '\'' || first == '"') {
      return after(text, String.valueOf(first), at + 1);
    }
    return isComment(text, at) ? after(text, first == '-' ? "\n" : "*/", at + 2) : at + 1;
  }

  private static int after(String text, String closer, int from) {
    int found = text.indexOf(closer, from);
    return found < 0 ? text.length() : found + closer.length();
  }
}
