package dev.rangefinder.calcite.internal.program;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.calcite.internal.exec.EnumerableGuardedFilter;
import dev.rangefinder.calcite.internal.exec.join.BuildSide;
import dev.rangefinder.calcite.internal.exec.join.JoinMethods;
import dev.rangefinder.calcite.internal.order.JoinOrder;
import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableAggregate;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableProject;
import org.apache.calcite.adapter.enumerable.EnumerableTableScan;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.InvalidRelException;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.schema.FilterableTable;
import org.apache.calcite.schema.ProjectableFilterableTable;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;

/**
 * Gives operators to a plan, with any joins in order, that leaves Calcite's planner nothing to
 * choose. The planner would take a quarter of the time to arrive at the same.
 */
final class DirectPlans {
  private DirectPlans() {}

  /** Whether it is such a plan, and the planner has no rule of a user's that should see it. */
  static boolean suffice(RelOptPlanner planner, RelNode plan, RelTraitSet traits) {
    return traits.equals(plan.getCluster().traitSetOf(EnumerableConvention.INSTANCE))
        && !Plans.anyNode(plan, node -> !hasOneOperator(node))
        && planner.getRules().stream().allMatch(DirectPlans::isCalcites);
  }

  private static boolean isCalcites(RelOptRule rule) {
    return rule.getClass().getName().startsWith("org.apache.calcite.");
  }

  /** Calcite's rules could fold away an expression that throws, so they must see it. */
  private static boolean hasOneOperator(RelNode node) {
    if (node instanceof LogicalTableScan scan) {
      RelOptTable table = scan.getTable();
      List<RelCollation> orders = table.getCollationList();
      return table.unwrap(ScannableTable.class) != null
          && table.unwrap(FilterableTable.class) == null
          && table.unwrap(ProjectableFilterableTable.class) == null
          && (orders == null || orders.isEmpty())
          && EnumerableTableScan.canHandle(table)
          && table.getExpression(Object.class) != null;
    } else if (node instanceof LogicalAggregate aggregate) {
      return aggregate.getGroupCount() == 0
          && Aggregate.isSimple(aggregate)
          && aggregate.getAggCallList().stream().allMatch(DirectPlans::countsRows);
    }
    return (node instanceof LogicalFilter
            || node instanceof LogicalProject
            || (node instanceof LogicalJoin join && Plans.isOrdinary(join)))
        && node.getVariablesSet().isEmpty()
        && Hazard.of(Plans.expressions(node)).isAtMost(Hazard.ODD_SHAPE);
  }

  private static boolean countsRows(AggregateCall call) {
    return call.getAggregation().equals(SqlStdOperatorTable.COUNT)
        && call.getArgList().isEmpty()
        && !call.hasFilter()
        && call.distinctKeys == null;
  }

  /** The Enumerable plan. */
  static RelNode of(RelNode node) {
    List<RelNode> inputs = node.getInputs().stream().map(DirectPlans::of).toList();
    if (node instanceof LogicalJoin logical) {
      Join join = (Join) Plans.withInputs(node, inputs);
      // The order has put the smaller input on the right, so it need not be estimated again.
      return JoinOrder.moves(logical)
          ? JoinMethods.implement(join, BuildSide.of(false))
          : JoinMethods.holdingSmaller(join);
    } else if (node instanceof LogicalProject project) {
      return RexUtil.isIdentity(project.getProjects(), inputs.get(0).getRowType())
              && project.getRowType().equals(inputs.get(0).getRowType())
          ? inputs.get(0)
          : EnumerableProject.create(inputs.get(0), project.getProjects(), project.getRowType());
    } else if (node instanceof LogicalFilter logical) {
      return EnumerableGuardedFilter.ifNeeded(inputs.get(0), logical.getCondition());
    } else if (node instanceof LogicalAggregate aggregate) {
      return counting(aggregate, inputs.get(0));
    }
    return EnumerableTableScan.create(node.getCluster(), requireNonNull(node.getTable()));
  }

  private static RelNode counting(Aggregate aggregate, RelNode input) {
    try {
      return new EnumerableAggregate(
          input.getCluster(),
          input.getCluster().traitSetOf(EnumerableConvention.INSTANCE),
          input,
          aggregate.getGroupSet(),
          aggregate.getGroupSets(),
          aggregate.getAggCallList());
    } catch (InvalidRelException e) {
      throw new IllegalStateException("Calcite cannot count rows", e);
    }
  }
}
