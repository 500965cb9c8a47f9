package dev.rangefinder.calcite.internal.exec.join;

import dev.rangefinder.calcite.internal.exec.bridge.OperatorCode;
import dev.rangefinder.calcite.internal.exec.bridge.PerExecution;
import dev.rangefinder.calcite.internal.exec.index.PartnerIndex;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.metadata.RelMetadataQuery;

/**
 * Compares every pair of rows, and is charged for it. Calcite's nested loop is charged only for its
 * output, and computes its right input again for each left row.
 */
final class EnumerableLoopJoin extends BlockJoin {
  EnumerableLoopJoin(Join join, BuildSide buildSide) {
    super(join, buildSide);
  }

  @Override
  BlockJoin serving(Join join, BuildSide newBuildSide) {
    return new EnumerableLoopJoin(join, newBuildSide);
  }

  @Override
  public RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery mq) {
    double comparisons = mq.getRowCount(left) * mq.getRowCount(right);
    return planner.getCostFactory().makeCost(comparisons + mq.getRowCount(this), 0, 0);
  }

  @Override
  PerExecution<PairSearch.SearchFactory> search(OperatorCode code) {
    return keyed(code, given -> PartnerIndex::all, RelOptUtil.conjunctions(condition));
  }
}
