package dev.rangefinder.calcite.internal.order;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.Inlining;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/**
 * Inner joins that may be done in any order, with the filters and projections among them. The
 * expressions number the fields of all inputs in a row.
 *
 * <p>Whatever must keep its place is an input: an outer, semi- or anti-join, a join with hints, an
 * aggregate, an expression that may give another value each time.
 */
final class JoinBlock {
  private final List<RelNode> inputs = new ArrayList<>();
  private final List<RexNode> conjuncts = new ArrayList<>();
  private final List<RexNode> outputs;
  private int fieldCount;

  /** The topmost join, and its fields. */
  private @Nullable RelNode lastJoin;

  private List<RexNode> lastJoinFields = List.of();

  JoinBlock(RelNode top) {
    outputs = absorb(top);
  }

  /** Whether a node is an inner join that may move, or filters or projects one. */
  static boolean startsAt(RelNode node) {
    if (node instanceof LogicalJoin join) {
      return join.getJoinType() == JoinRelType.INNER
          && join.getHints().isEmpty()
          && join.getSystemFieldList().isEmpty()
          && join.getVariablesSet().isEmpty()
          && canMove(join.getCondition());
    }
    if (node instanceof LogicalFilter filter) {
      return filter.getVariablesSet().isEmpty()
          && canMove(filter.getCondition())
          && startsAt(filter.getInput());
    }
    return node instanceof LogicalProject project
        && project.getVariablesSet().isEmpty()
        && project.getHints().isEmpty()
        && project.getProjects().stream().allMatch(JoinBlock::canMove)
        && startsAt(project.getInput())
        && Inlining.isModest(project);
  }

  private static boolean canMove(RexNode expression) {
    return Hazard.of(expression) != Hazard.PINNED;
  }

  List<RelNode> inputs() {
    return inputs;
  }

  List<RexNode> conjuncts() {
    return conjuncts;
  }

  /** The fields of the top node. */
  List<RexNode> outputs() {
    return outputs;
  }

  /** The join that the block's rows come from, as it is written. */
  RelNode lastJoin() {
    return requireNonNull(lastJoin);
  }

  /** An expression over that join's fields, in the block's numbers. */
  RexNode fromLastJoin(RexNode expression) {
    return Inlining.of(expression, lastJoinFields);
  }

  /** Adds a node to the block, and returns its fields. */
  private List<RexNode> absorb(RelNode node) {
    List<RexNode> fields = new ArrayList<>();
    if (!startsAt(node)) {
      inputs.add(node);
      for (RelDataTypeField field : node.getRowType().getFieldList()) {
        fields.add(new RexInputRef(fieldCount++, field.getType()));
      }
      return fields;
    }
    node.getInputs().forEach(input -> fields.addAll(absorb(input)));
    if (node instanceof LogicalProject project) {
      return project.getProjects().stream().map(field -> Inlining.of(field, fields)).toList();
    }
    if (node instanceof LogicalJoin) {
      lastJoin = node;
      lastJoinFields = fields;
    }
    RexNode condition =
        node instanceof LogicalJoin join
            ? join.getCondition()
            : ((LogicalFilter) node).getCondition();
    conjuncts.addAll(RelOptUtil.conjunctions(Inlining.of(condition, fields)));
    return fields;
  }
}
