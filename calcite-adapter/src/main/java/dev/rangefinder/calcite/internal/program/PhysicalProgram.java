package dev.rangefinder.calcite.internal.program;

import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.Plans;
import dev.rangefinder.calcite.internal.plan.Trimmer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRules;
import org.apache.calcite.plan.RelOptLattice;
import org.apache.calcite.plan.RelOptMaterialization;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.rules.AggregateJoinTransposeRule;
import org.apache.calcite.rel.rules.FilterAggregateTransposeRule;
import org.apache.calcite.rel.rules.SortJoinTransposeRule;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;

/**
 * The last steps of Calcite's standard program, for a plan whose filters and joins are in their
 * places. It has our operators, and lacks the rules that would move them again.
 */
final class PhysicalProgram implements Program {
  private static final List<RelOptRule> REPLACED =
      List.of(EnumerableRules.ENUMERABLE_JOIN_RULE, EnumerableRules.ENUMERABLE_FILTER_RULE);

  /** These put an operator between two joins that a row in doubt could not pass. */
  private static final List<Class<?>> SEPARATING =
      List.of(AggregateJoinTransposeRule.class, SortJoinTransposeRule.class);

  /** Whether a planner makes Enumerable plans, in which our operators can stand. */
  static boolean hasOurOperators(RelOptPlanner planner, RelTraitSet traits) {
    return traits.contains(EnumerableConvention.INSTANCE)
        && planner.getRules().containsAll(REPLACED);
  }

  @Override
  public RelNode run(
      RelOptPlanner planner,
      RelNode plan,
      RelTraitSet traits,
      List<RelOptMaterialization> materializations,
      List<RelOptLattice> lattices) {
    boolean isOurs = hasOurOperators(planner, traits);
    List<Class<?>> dropped = new ArrayList<>();
    if (Plans.combinesInputs(plan)) {
      dropped.addAll(RuleSwap.REORDERING);
      dropped.addAll(RuleSwap.MOVING_CONDITIONS);
      if (isOurs) {
        dropped.add(EnumerableRules.ENUMERABLE_MERGE_JOIN_RULE.getClass());
      }
      if (Hazard.ofConditions(plan) != Hazard.NONE) {
        dropped.addAll(SEPARATING);
      }
    } else {
      dropped.add(FilterAggregateTransposeRule.class);
    }
    return Programs.sequence(
            Plans.step(Trimmer::trimAll),
            Plans.step(isOurs ? Barrier::addAll : UnaryOperator.identity()),
            new RuleSwap(CalciteSteps.SEARCH, dropped, isOurs ? REPLACED : List.of()),
            Plans.step(Barrier::removeAll),
            CalciteSteps.MAKE_CALCS)
        .run(planner, plan, traits, materializations, lattices);
  }
}
