package dev.rangefinder.calcite.internal.learning;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.calcite.internal.lineage.Lineages;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.adapter.enumerable.EnumerableCalc;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexProgram;
import org.apache.calcite.rex.RexUtil;

/**
 * Puts an {@link EnumerableObserver} above each operator of a plan whose count is useful as
 * feedback.
 */
public record Observers(Lineages lineages, Learner learner) {
  /** Returns a plan with the same rows. Any but an Enumerable plan is returned as it is. */
  public RelNode addTo(RelNode plan) {
    return addTo(plan, false);
  }

  private RelNode addTo(RelNode plan, boolean isBelowFilter) {
    if (!(plan instanceof EnumerableRel)) {
      return plan;
    }
    RelNode rel = withFilterFirst(plan);
    boolean isFilter = rel instanceof Filter || hasCondition(rel);
    boolean isSource = rel.getInputs().stream().noneMatch(EnumerableRel.class::isInstance);
    Optional<ObservedNode> observed =
        isFilter || isSource || rel instanceof Join
            ? ObservedNode.of(rel, lineages)
            : Optional.empty();
    List<RelNode> inputs = rel.getInputs().stream().map(input -> addTo(input, isFilter)).toList();
    RelNode copy = Plans.withInputs(rel, inputs);
    return observed
        .filter(node -> !node.isWholeTable() || (!isBelowFilter && !knowsSize(node)))
        .<RelNode>map(node -> new EnumerableObserver(copy, node, learner))
        .orElse(copy);
  }

  private static boolean knowsSize(ObservedNode table) {
    return table.selection().tables().get(0).presentRows().isPresent();
  }

  /** Moves a filter on one table below the projection, so that its rows have all their columns. */
  private RelNode withFilterFirst(RelNode rel) {
    if (rel instanceof EnumerableCalc calc
        && hasCondition(calc)
        && !calc.getProgram().projectsOnlyIdentity()
        && isTableFilter(calc)) {
      RexProgram program = calc.getProgram();
      RexNode condition = program.expandLocalRef(requireNonNull(program.getCondition()));
      RelDataType inputType = calc.getInput().getRowType();
      RexBuilder rex = rel.getCluster().getRexBuilder();
      RelNode filter =
          EnumerableCalc.create(
              calc.getInput(),
              RexProgram.create(
                  inputType, rex.identityProjects(inputType), condition, inputType, rex));
      List<RexNode> projects = program.expandList(program.getProjectList());
      RexProgram projection = RexProgram.create(inputType, projects, null, calc.getRowType(), rex);
      return calc.copy(calc.getTraitSet(), filter, projection);
    }
    if (rel instanceof Filter filter
        && filter.getInput() instanceof EnumerableCalc calc
        && !hasCondition(calc)
        && RexUtil.isDeterministic(filter.getCondition())
        && isTableFilter(filter)
        && picksColumns(calc.getProgram())) {
      RelNode table = calc.getInput();
      RexNode condition = RelOptUtil.pushPastCalc(filter.getCondition(), calc);
      RelNode lower = filter.copy(table.getTraitSet(), table, condition);
      return calc.copy(calc.getTraitSet(), lower, calc.getProgram());
    }
    return rel;
  }

  private boolean isTableFilter(RelNode rel) {
    return ObservedNode.of(rel, lineages).filter(ObservedNode::isFilter).isPresent();
  }

  private static boolean picksColumns(RexProgram program) {
    return program.getExprCount() == program.getInputRowType().getFieldCount();
  }

  private static boolean hasCondition(RelNode rel) {
    return rel instanceof Calc calc && calc.getProgram().getCondition() != null;
  }
}
