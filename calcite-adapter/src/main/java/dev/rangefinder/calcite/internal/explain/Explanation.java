package dev.rangefinder.calcite.internal.explain;

import org.jspecify.annotations.Nullable;

/**
 * A plan, described.
 *
 * @param times null unless the plan was run
 */
public record Explanation(PlanNode root, @Nullable Times times) {
  /** How long it took to plan a statement and compile it, and to run it. */
  public record Times(double planMillis, double runMillis) {}
}
