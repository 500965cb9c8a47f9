package dev.rangefinder.calcite.internal.exec;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexNode;

/**
 * Compares every pair of rows, and is charged for it. Calcite's nested loop is charged only for its
 * output, and computes its right input again for each left row.
 */
final class EnumerableLoopJoin extends HoldingJoin {
  EnumerableLoopJoin(
      RelTraitSet traits,
      RelNode left,
      RelNode right,
      RexNode condition,
      Set<CorrelationId> variables,
      JoinRelType type) {
    super(traits, left, right, condition, variables, type);
  }

  @Override
  public Join copy(
      RelTraitSet traits,
      RexNode condition,
      RelNode left,
      RelNode right,
      JoinRelType type,
      boolean semiJoinDone) {
    return new EnumerableLoopJoin(traits, left, right, condition, variablesSet, type);
  }

  @Override
  public RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery mq) {
    double comparisons = mq.getRowCount(left) * mq.getRowCount(right);
    return planner.getCostFactory().makeCost(comparisons + mq.getRowCount(this), 0, 0);
  }

  @Override
  boolean holdsLeft() {
    return false;
  }

  @Override
  Bound<Function<List<Object[]>, Partners>> partners(OperatorCode code) {
    return given -> held -> Partners.all(held.size());
  }

  @Override
  List<RexNode> leftover() {
    return RelOptUtil.conjunctions(condition);
  }
}
