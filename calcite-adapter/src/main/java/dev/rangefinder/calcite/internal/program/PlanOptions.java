package dev.rangefinder.calcite.internal.program;

import java.util.function.Predicate;

/**
 * What a connection asks of the planning of one statement.
 *
 * @param estimatesOnly whether Calcite plans alone, with our estimates
 * @param joinMemory the bytes that the statement's joins may hold, all together
 * @param isColumnGiven whether an INSERT names a column, which otherwise gets the database's
 *     default
 */
public record PlanOptions(boolean estimatesOnly, long joinMemory, Predicate<String> isColumnGiven) {
  /** Leaves most of the heap to other statements, and to Calcite's own sorts and groupings. */
  public static final long DEFAULT_JOIN_MEMORY = Runtime.getRuntime().maxMemory() / 4;

  /** The options where there is no connection. */
  public static final PlanOptions DEFAULT =
      new PlanOptions(false, DEFAULT_JOIN_MEMORY, any -> true);
}
