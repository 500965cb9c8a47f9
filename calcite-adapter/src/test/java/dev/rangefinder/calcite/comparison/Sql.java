package dev.rangefinder.calcite.comparison;

import java.util.List;
import java.util.regex.Pattern;

/**
 * A generated statement. In its text {@code ?(2)} is a dynamic parameter with its value, and {@code
 * [0.5]} is a number for which stock Calcite needs a cast. Tables are in the schemas {@code db} and
 * {@code mem}.
 *
 * @param isOrdered whether the order of the rows is total, and so compared
 * @param target the table that is written, with its schema, or null for a query
 */
record Sql(String text, boolean isOrdered, String target) {
  /** A filter that makes the result some of the rows that the statement has without it. */
  static final String COIN = "RAND() < 0.7";

  private static final Pattern PARAMETER = Pattern.compile("\\?\\((.*?)\\)");
  private static final Pattern DOUBLE = Pattern.compile("\\[(.*?)]");
  private static final Pattern WORDS = Pattern.compile("\\.(name|tag)\\b");

  static Sql query(String text) {
    return new Sql(text, false, null);
  }

  boolean isWrite() {
    return target != null;
  }

  String targetName() {
    return target.substring(target.indexOf('.') + 1);
  }

  boolean tossesCoin() {
    return text.contains(COIN);
  }

  Sql withoutCoin() {
    return replace(Pattern.quote(COIN), "1 = 1");
  }

  /** Whether a collation might change the result. */
  boolean usesWords() {
    return WORDS.matcher(text).find();
  }

  Sql withCasts() {
    return replace(DOUBLE.pattern(), "CAST($1 AS DOUBLE)");
  }

  Sql replace(String regex, String replacement) {
    return new Sql(
        text.replaceAll(regex, replacement),
        isOrdered,
        isWrite() ? target.replaceAll(regex, replacement) : null);
  }

  /** The text for JDBC. */
  String plain() {
    return DOUBLE.matcher(PARAMETER.matcher(text).replaceAll("?")).replaceAll("$1");
  }

  List<Object> parameters() {
    return PARAMETER.matcher(text).results().map(match -> parse(match.group(1))).toList();
  }

  private static Object parse(String value) {
    if (value.startsWith("'")) {
      return value.replace("'", "");
    }
    return value.contains(".") ? (Object) Double.valueOf(value) : (Object) Integer.valueOf(value);
  }

  @Override
  public String toString() {
    return plain() + (parameters().isEmpty() ? "" : "  -- with " + parameters());
  }
}
