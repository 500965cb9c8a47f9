package dev.rangefinder.calcite.internal.program;

import com.google.common.collect.Iterables;
import dev.rangefinder.calcite.internal.key.ScaledMeasure;
import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.logical.LogicalCorrelate;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexWindowBounds;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.tools.RelBuilder;

/**
 * Turns a correlated sub-query with {@code ORDER BY} a distance and {@code LIMIT} into a ranked
 * join, which {@link NearestJoins} can serve. The sub-query runs once, over the distinct outer
 * values that it reads. Calcite would make those anew for each clause that reads them, and pair all
 * the copies; older versions would run the sub-query for each row.
 */
public final class NearestLaterals {
  private final Correlate correlate;
  private final RelBuilder builder;

  /**
   * The outer fields that the sub-query reads. They come first in each row of the rewritten one.
   */
  private final List<Integer> outerFields;

  private NearestLaterals(Correlate correlate, List<Integer> outerFields) {
    this.correlate = correlate;
    this.outerFields = outerFields;
    this.builder = RelFactories.LOGICAL_BUILDER.create(correlate.getCluster(), null);
  }

  /** Returns a logical plan with the same rows, but for the choice among rows that tie. */
  public static RelNode toJoins(RelNode plan) {
    return Plans.rewrite(plan, node -> node instanceof LogicalCorrelate each ? toJoin(each) : node);
  }

  private static RelNode toJoin(Correlate correlate) {
    List<RelNode> steps = new ArrayList<>();
    RelNode source = correlate.getRight();
    while (isStep(source) && !RelOptUtil.getVariablesUsed(source).isEmpty()) {
      steps.add(0, source);
      source = source.getInput(0);
    }
    if (steps.stream().noneMatch(NearestLaterals::takesNearest)
        || !correlate.getJoinType().projectsRight()
        || !RelOptUtil.getVariablesUsed(source).isEmpty()
        || !RelOptUtil.getVariablesUsed(correlate).isEmpty()
        || Plans.parts(correlate, RexCall.class).stream().anyMatch(Hazard::isRandom)) {
      return correlate;
    }
    List<RelDataType> outerTypes = RelOptUtil.getFieldTypeList(correlate.getLeft().getRowType());
    Set<Integer> read = new TreeSet<>();
    for (RelNode step : steps) {
      for (RexFieldAccess access : Plans.parts(Plans.expressions(step), RexFieldAccess.class)) {
        if (access.getReferenceExpr() instanceof RexCorrelVariable row) {
          // Older versions of Calcite give the row the sub-query's own fields too.
          if (Collections.indexOfSubList(RelOptUtil.getFieldTypeList(row.getType()), outerTypes)
                  != 0
              || access.getField().getIndex() >= outerTypes.size()) {
            return correlate;
          }
          read.add(access.getField().getIndex());
        }
      }
    }
    return new NearestLaterals(correlate, List.copyOf(read)).join(source, steps);
  }

  private static boolean isStep(RelNode node) {
    return (node instanceof Filter || node instanceof Project || node instanceof Sort)
        && Hazard.of(Plans.expressions(node)) != Hazard.PINNED;
  }

  private static boolean takesNearest(RelNode node) {
    return node instanceof Sort sort
        && sort.fetch != null
        && !sort.getCollation().getKeys().isEmpty()
        && sort.getInput() instanceof Project project
        && ScaledMeasure.of(project.getProjects().get(sort.getCollation().getKeys().get(0)))
            .filter(ScaledMeasure::keepsOrderOfDistance)
            .isPresent();
  }

  private RelNode join(RelNode source, List<RelNode> steps) {
    builder.push(correlate.getLeft());
    builder.push(correlate.getLeft()).project(builder.fields(outerFields)).distinct();
    builder.push(source).join(JoinRelType.INNER, builder.literal(true));
    for (RelNode step : steps) {
      if (step instanceof Filter filter) {
        builder.filter(moved(filter.getCondition()));
      } else if (step instanceof Project project) {
        List<RexNode> fields = project.getProjects().stream().map(this::moved).toList();
        builder.project(Iterables.concat(outerValues(), fields));
      } else {
        rank((Sort) step);
      }
    }
    List<RexNode> sameValues = new ArrayList<>();
    for (int i = 0; i < outerFields.size(); i++) {
      sameValues.add(
          builder.call(
              SqlStdOperatorTable.IS_NOT_DISTINCT_FROM,
              builder.field(2, 0, outerFields.get(i)),
              builder.field(2, 1, i)));
    }
    builder.join(correlate.getJoinType(), sameValues);
    int width = correlate.getLeft().getRowType().getFieldCount();
    List<RexNode> kept = new ArrayList<>(builder.fields());
    kept.subList(width, width + outerFields.size()).clear();
    return builder.project(kept).convert(correlate.getRowType(), true).build();
  }

  private void rank(Sort sort) {
    if (sort.fetch == null && sort.offset == null) {
      return;
    }
    List<RexNode> fields = builder.fields();
    RexNode rank =
        builder
            .aggregateCall(SqlStdOperatorTable.ROW_NUMBER)
            .over()
            .partitionBy(outerValues())
            .orderBy(builder.fields(RelCollations.shift(sort.getCollation(), outerFields.size())))
            .rowsBetween(RexWindowBounds.UNBOUNDED_PRECEDING, RexWindowBounds.CURRENT_ROW)
            .toRex();
    RexNode ranked = builder.projectPlus(rank).field(fields.size());
    List<RexNode> bounds = new ArrayList<>();
    if (sort.offset != null) {
      bounds.add(builder.greaterThan(ranked, sort.offset));
    }
    if (sort.fetch != null) {
      bounds.add(
          builder.lessThanOrEqual(ranked, NearestJoins.rowsRead(sort.offset, sort.fetch, sort)));
    }
    builder.filter(bounds).project(fields);
  }

  private List<RexNode> outerValues() {
    return builder.fields().subList(0, outerFields.size());
  }

  /** An expression of the sub-query, over the rewritten rows. */
  private RexNode moved(RexNode expression) {
    return expression.accept(
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef field) {
            return builder.field(outerFields.size() + field.getIndex());
          }

          @Override
          public RexNode visitFieldAccess(RexFieldAccess access) {
            return access.getReferenceExpr() instanceof RexCorrelVariable
                ? builder.field(outerFields.indexOf(access.getField().getIndex()))
                : super.visitFieldAccess(access);
          }
        });
  }
}
