package dev.rangefinder.calcite.internal.exec;

import java.util.List;
import java.util.function.IntFunction;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexNode;

/**
 * Compares every pair of rows, and is charged for it. Calcite's nested loop is charged only for its
 * output, and computes its right input again for each left row.
 */
final class EnumerableLoopJoin extends HoldingJoin {
  EnumerableLoopJoin(Join join, Holding holding) {
    super(join, holding);
  }

  @Override
  HoldingJoin serving(Join join, Holding newHolding) {
    return new EnumerableLoopJoin(join, newHolding);
  }

  @Override
  public RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery mq) {
    double comparisons = mq.getRowCount(left) * mq.getRowCount(right);
    return planner.getCostFactory().makeCost(comparisons + mq.getRowCount(this), 0, 0);
  }

  @Override
  Bound<IntFunction<Partners>> partners(OperatorCode code) {
    return given -> Partners::all;
  }

  @Override
  List<RexNode> leftover() {
    return RelOptUtil.conjunctions(condition);
  }
}
