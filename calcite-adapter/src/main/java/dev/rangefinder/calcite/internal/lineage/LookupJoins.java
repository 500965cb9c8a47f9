package dev.rangefinder.calcite.internal.lineage;

import java.util.List;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;

/**
 * A physical join may look up the partners of each left row, by a copy of its condition that it
 * pushes into its right input. The copy must not be counted as well as the condition.
 */
final class LookupJoins {
  private LookupJoins() {}

  static boolean isOne(Join join) {
    return !join.getVariablesSet().isEmpty() && !Convention.NONE.equals(join.getConvention());
  }

  /** The conjuncts of a condition that do not read the row being looked up. */
  static RexNode withoutLookup(RexNode condition, RexBuilder builder) {
    List<RexNode> own =
        RelOptUtil.conjunctions(condition).stream()
            .filter(conjunct -> !RexUtil.containsCorrelation(conjunct))
            .toList();
    return RexUtil.composeConjunction(builder, own);
  }
}
