package dev.rangefinder.calcite.internal.program;

import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.Plans;
import dev.rangefinder.calcite.internal.plan.SpatialTests;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.Util;

/**
 * Turns {@code [NOT] EXISTS} with a spatial test against the outer row into a semi- or anti-join.
 * Calcite's decorrelation would group by the geometry, find every pair, and join a second time.
 */
final class SpatialExists {
  private SpatialExists() {}

  /** A conjunct as a join with the filter's input. */
  private record ExistsJoin(JoinRelType type, RelNode right, RexNode condition) {}

  static RelNode toJoins(RelNode plan) {
    return Plans.rewrite(
        plan,
        node ->
            node instanceof LogicalFilter filter && !filter.getVariablesSet().isEmpty()
                ? toJoins(filter)
                : withoutIdleVariables(node));
  }

  /**
   * A projection keeps the variable of a sub-query that was trimmed away, and no rule takes it so.
   * Only decorrelation would drop the variable, and that may no longer be needed.
   */
  private static RelNode withoutIdleVariables(RelNode node) {
    return node instanceof LogicalProject project
            && !project.getVariablesSet().isEmpty()
            && !RexUtil.SubQueryFinder.containsSubQuery(project)
            && project.getProjects().stream().noneMatch(RexUtil::containsCorrelation)
        ? LogicalProject.create(
            project.getInput(),
            project.getHints(),
            project.getProjects(),
            project.getRowType(),
            Set.of())
        : node;
  }

  private static RelNode toJoins(LogicalFilter filter) {
    List<ExistsJoin> joins = new ArrayList<>();
    List<RexNode> others = new ArrayList<>();
    for (RexNode conjunct : RelOptUtil.conjunctions(filter.getCondition())) {
      asJoin(conjunct, filter).ifPresentOrElse(joins::add, () -> others.add(conjunct));
    }
    if (joins.isEmpty()) {
      return filter;
    }
    RelNode plan = filter.getInput();
    if (!others.isEmpty()) {
      RexNode rest = RexUtil.composeConjunction(filter.getCluster().getRexBuilder(), others);
      plan =
          RexUtil.SubQueryFinder.find(rest) == null
              ? LogicalFilter.create(plan, rest)
              : filter.copy(filter.getTraitSet(), plan, rest);
    }
    for (ExistsJoin join : joins) {
      plan = LogicalJoin.create(plan, join.right, List.of(), join.condition, Set.of(), join.type);
    }
    return plan;
  }

  private static Optional<ExistsJoin> asJoin(RexNode conjunct, Filter outer) {
    boolean isNegated = conjunct.isA(SqlKind.NOT);
    RexNode exists = isNegated ? ((RexCall) conjunct).getOperands().get(0) : conjunct;
    if (!(exists instanceof RexSubQuery subQuery && subQuery.isA(SqlKind.EXISTS))) {
      return Optional.empty();
    }
    RelNode top = subQuery.rel;
    while (top instanceof Project project) {
      top = project.getInput();
    }
    if (!(top instanceof Filter inner)
        || RexUtil.SubQueryFinder.containsSubQuery(inner)
        || Hazard.isRandom(inner.getCondition())
        || !RelOptUtil.getVariablesUsed(inner.getInput()).isEmpty()
        || !outer.getVariablesSet().containsAll(RelOptUtil.getVariablesUsed(inner))) {
      return Optional.empty();
    }
    RexBuilder rexBuilder = outer.getCluster().getRexBuilder();
    List<RexNode> correlated = new ArrayList<>();
    List<RexNode> local = new ArrayList<>();
    for (RexNode part : SpatialTests.conjuncts(rexBuilder, inner.getCondition())) {
      (RexUtil.containsCorrelation(part) ? correlated : local).add(part);
    }
    RexNode condition =
        overBothInputs(RexUtil.composeConjunction(rexBuilder, correlated), outer.getInput());
    if (!SpatialTests.hasTest(condition) || RexUtil.containsCorrelation(condition)) {
      return Optional.empty();
    }
    RelNode right =
        local.isEmpty()
            ? inner.getInput()
            : LogicalFilter.create(inner.getInput(), RexUtil.composeConjunction(rexBuilder, local));
    return Optional.of(
        new ExistsJoin(isNegated ? JoinRelType.ANTI : JoinRelType.SEMI, toJoins(right), condition));
  }

  /** The rows that a write changes have their address after the table's columns. */
  private static boolean startsWith(RelDataType row, RelDataType start) {
    return Util.startsWith(RelOptUtil.getFieldTypeList(row), RelOptUtil.getFieldTypeList(start));
  }

  private static RexNode overBothInputs(RexNode condition, RelNode left) {
    int leftWidth = left.getRowType().getFieldCount();
    return condition.accept(
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef field) {
            return new RexInputRef(leftWidth + field.getIndex(), field.getType());
          }

          @Override
          public RexNode visitFieldAccess(RexFieldAccess access) {
            return access.getReferenceExpr() instanceof RexCorrelVariable row
                    && startsWith(left.getRowType(), row.getType())
                ? RexInputRef.of(access.getField().getIndex(), left.getRowType())
                : super.visitFieldAccess(access);
          }
        });
  }
}
