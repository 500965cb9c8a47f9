package dev.rangefinder.calcite.internal.program;

import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.rex.RexUtil;

/** Some of Calcite's rules, each kept from the one case that it gets wrong. */
final class MendedRules {
  private MendedRules() {}

  /** The stand-ins that a plan needs. A rule that is swapped fires in another order. */
  static Map<RelOptRule, UnaryOperator<RelOptRule>> neededFor(List<RelNode> nodes) {
    Map<RelOptRule, UnaryOperator<RelOptRule>> standIns = new HashMap<>();
    if (nodes.stream()
        .anyMatch(node -> node instanceof Project project && project.containsOver())) {
      standIns.put(CoreRules.PROJECT_TO_LOGICAL_PROJECT_AND_WINDOW, rule -> logicalWindows());
    }
    if (!nodes.stream().allMatch(MendedRules::isFixed)) {
      standIns.put(CoreRules.FILTER_PROJECT_TRANSPOSE, rule -> pastFixedProjections());
      standIns.put(CoreRules.FILTER_AGGREGATE_TRANSPOSE, rule -> fixedFiltersPastGroupings());
    }
    return standIns;
  }

  /** Calcite's rule crashes on a window function that a database is to run. */
  private static RelOptRule logicalWindows() {
    return CoreRules.PROJECT_TO_LOGICAL_PROJECT_AND_WINDOW
        .config
        .withOperandSupplier(
            node -> node.operand(LogicalProject.class).predicate(Project::containsOver).anyInputs())
        .toRule();
  }

  /** Calcite's rule would draw a projected random value once more. */
  private static RelOptRule pastFixedProjections() {
    return CoreRules.FILTER_PROJECT_TRANSPOSE
        .config
        .withOperandFor(
            Filter.class,
            filter -> !RexUtil.containsCorrelation(filter.getCondition()),
            Project.class,
            MendedRules::isFixed)
        .toRule();
  }

  /** Calcite's rule would draw for each row, and not for each group. */
  private static RelOptRule fixedFiltersPastGroupings() {
    return CoreRules.FILTER_AGGREGATE_TRANSPOSE
        .config
        .withOperandSupplier(
            filter ->
                filter
                    .operand(Filter.class)
                    .predicate(MendedRules::isFixed)
                    .oneInput(grouping -> grouping.operand(Aggregate.class).anyInputs()))
        .toRule();
  }

  private static boolean isFixed(RelNode node) {
    return Plans.expressions(node).stream().noneMatch(Hazard::isRandom);
  }
}
