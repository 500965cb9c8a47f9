package dev.rangefinder.calcite.internal.explain;

import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A plan, described.
 *
 * @param times null unless the plan was run
 */
public record Explanation(PlanNode root, @Nullable Times times) {
  /** A smaller miss is not worth a reader's attention. */
  private static final double NOTABLE_ERROR = 1.1;

  /** Says how far a node's estimate missed, if that is the plan's worst miss. */
  @SuppressWarnings("ReferenceEquality") // Equal nodes may stand in two places.
  public Optional<String> missAt(PlanNode node) {
    // Parents come first, and a miss is marked where it arises, so the last of equals wins.
    PlanNode worst = root.nodes().reduce(root, (a, b) -> a.error() > b.error() ? a : b);
    if (node != worst || node.error() < NOTABLE_ERROR) {
      return Optional.empty();
    }
    boolean high = node.actualRows() != null && node.rows() > node.actualRows().count();
    String factor = String.format(Locale.ROOT, node.error() < 100 ? "%.1f" : "%,.0f", node.error());
    return Optional.of("worst miss: " + factor + " times too " + (high ? "high" : "low"));
  }

  /** How long it took to plan a statement and compile it, and to run it. */
  public record Times(double planMillis, double runMillis) {}
}
