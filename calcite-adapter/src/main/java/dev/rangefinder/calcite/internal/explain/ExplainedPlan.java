package dev.rangefinder.calcite.internal.explain;

import dev.rangefinder.calcite.explain.Explanation;
import dev.rangefinder.calcite.explain.PlanNode;
import dev.rangefinder.calcite.explain.TableFilter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What {@link Explainer} found out about a plan. */
record ExplainedPlan(
    PlanNode root,
    List<TableFilter> filters,
    Optional<Duration> planTime,
    Optional<Duration> runTime)
    implements Explanation {
  /** A smaller miss is not worth a reader's attention. */
  private static final double NOTABLE_ERROR = 1.1;

  @Override
  @SuppressWarnings("ReferenceEquality") // Equal nodes may stand in two places.
  public Optional<String> worstMissAt(PlanNode node) {
    // A parent inherits its input's miss, so of equal misses the lowest in the plan is marked.
    PlanNode worst = root.nodes().reduce(root, (a, b) -> qError(a) > qError(b) ? a : b);
    double error = qError(node);
    if (node != worst || error < NOTABLE_ERROR) {
      return Optional.empty();
    }
    boolean high = node.estimatedRows() > node.actualRows().orElseThrow();
    String factor = String.format(Locale.ROOT, error < 100 ? "%.1f" : "%,.0f", error);
    return Optional.of("worst miss: " + factor + " times too " + (high ? "high" : "low"));
  }

  @Override
  public String text() {
    return PlanText.of(this);
  }

  /** The factor by which an estimate missed; 1 if it did not, or if the truth is not known. */
  private static double qError(PlanNode node) {
    if (!node.ranToEnd()) {
      return 1;
    }
    double ratio = Math.max(node.estimatedRows(), 1) / Math.max(node.actualRows().orElseThrow(), 1);
    return Math.max(ratio, 1 / ratio);
  }
}
