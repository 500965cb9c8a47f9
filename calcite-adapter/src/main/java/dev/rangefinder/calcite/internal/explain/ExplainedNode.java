package dev.rangefinder.calcite.internal.explain;

import dev.rangefinder.calcite.explain.Guess;
import dev.rangefinder.calcite.explain.PlanNode;
import dev.rangefinder.calcite.internal.lineage.Lineage;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** What {@link Explainer} found out about one operator. */
record ExplainedNode(
    String operator,
    String detail,
    Optional<String> table,
    double estimatedRows,
    double calciteRows,
    String source,
    List<Guess> guesses,
    OptionalLong actualRows,
    boolean ranToEnd,
    List<PlanNode> inputs)
    implements PlanNode {
  /** A source is named once, at the lowest node that uses it. Calcite's own needs no name. */
  @Override
  public boolean introducesSource() {
    return !source.equals(Lineage.STOCK)
        && !operator.equals("EnumerableTableScan")
        && (inputs.size() != 1 || !source.equals(inputs.get(0).source()));
  }
}
