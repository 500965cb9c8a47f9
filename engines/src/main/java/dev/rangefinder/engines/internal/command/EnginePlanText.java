package dev.rangefinder.engines.internal.command;

import static com.google.common.base.Preconditions.checkState;
import static java.util.stream.Collectors.joining;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A plan as an engine's EXPLAIN prints it, with an operator on each line and the root first.
 *
 * @param text the engine's own words
 */
public record EnginePlanText(String text) {
  private static final Pattern ROWS = Pattern.compile(".*: rowcount = ([^,]+), cumulative cost");
  private static final Pattern OPERATOR = Pattern.compile("\\W*\\w+");
  private static final Pattern DETAIL =
      Pattern.compile(
          "(?:table=\\[\\[(?:default_\\w+, |PUBLIC, )*|index=\\[|distribution=\\[)(\\w+)");
  private static final Pattern INDEX = Pattern.compile("index=\\[(\\w+)");

  /** The engine's estimate of the query's rows. */
  public double rows() {
    return rowsOf(text);
  }

  /** The operators, with no more than their tables, indexes, exchanges and estimates. */
  public String outline() {
    return text.lines()
        .filter(line -> ROWS.matcher(line).lookingAt())
        .map(EnginePlanText::outline)
        .collect(joining("\n"));
  }

  private static String outline(String line) {
    String operator = OPERATOR.matcher(line).results().findFirst().orElseThrow().group();
    String details = DETAIL.matcher(line).results().map(d -> " " + d.group(1)).collect(joining());
    return String.format(Locale.ROOT, "%,14.0f  %s%s", rowsOf(line), operator, details);
  }

  /** The indexes that the plan reads. */
  public String indexes() {
    return INDEX.matcher(text).results().map(index -> index.group(1)).collect(joining(","));
  }

  private static double rowsOf(String plan) {
    Matcher rows = ROWS.matcher(plan);
    checkState(rows.find(), "the engine's plan has no count of rows: %s", plan);
    return Double.parseDouble(rows.group(1));
  }
}
