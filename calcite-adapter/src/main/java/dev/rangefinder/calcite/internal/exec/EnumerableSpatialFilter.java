package dev.rangefinder.calcite.internal.exec;

import java.util.function.Predicate;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;

/** A filter that prepares each constant geometry of its condition once. */
final class EnumerableSpatialFilter extends Filter implements EnumerableRel {
  /** Its cost against that of Calcite's filter, which it should always beat. */
  private static final double RELATIVE_COST = 0.5;

  EnumerableSpatialFilter(RelTraitSet traits, RelNode input, RexNode condition) {
    super(input.getCluster(), traits, input, condition);
  }

  @Override
  public Filter copy(RelTraitSet traits, RelNode input, RexNode condition) {
    return new EnumerableSpatialFilter(traits, input, condition);
  }

  @Override
  public RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery mq) {
    return planner
        .getCostFactory()
        .makeCost(mq.getRowCount(this), mq.getRowCount(input), 0)
        .multiplyBy(RELATIVE_COST);
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    OperatorCode code = new OperatorCode(implementor, this);
    RexBuilder rexBuilder = getCluster().getRexBuilder();
    Bound<Enumerable<Object[]>> rows = code.input(0);
    Bound<Predicate<Object[]>> predicate =
        new RowConditions(code, rexBuilder, input.getRowType())
            .allOf(SpatialTests.conjuncts(rexBuilder, condition));
    return code.result(
        prefer,
        given ->
            new AbstractEnumerable<>() {
              @Override
              public Enumerator<Object[]> enumerator() {
                return rows.bind(given).where(predicate.bind(given)::test).enumerator();
              }
            });
  }
}
