package dev.rangefinder.calcite.internal.program;

import dev.rangefinder.calcite.internal.exec.OperatorRule;
import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.Plans;
import dev.rangefinder.calcite.internal.plan.Trimmer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRules;
import org.apache.calcite.plan.RelOptLattice;
import org.apache.calcite.plan.RelOptMaterialization;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterRule;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.rules.AggregateJoinTransposeRule;
import org.apache.calcite.rel.rules.FilterAggregateTransposeRule;
import org.apache.calcite.rel.rules.FilterJoinRule;
import org.apache.calcite.rel.rules.JoinPushExpressionsRule;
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

  /** These move a condition to where other rows reach it. */
  private static final List<Class<?>> MOVING_CONDITIONS =
      List.of(FilterJoinRule.class, JoinPushExpressionsRule.class);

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
    RelNode trimmed = Trimmer.trimAll(plan);
    if (isOurs
        && materializations.isEmpty()
        && lattices.isEmpty()
        && DirectPlans.suffice(planner, trimmed, traits)) {
      return CalciteSteps.MAKE_CALCS.run(
          planner, DirectPlans.of(trimmed), traits, materializations, lattices);
    }

    // Changing a rule takes as long as planning a small query, so only those that matter change.
    List<Class<?>> dropped = new ArrayList<>();
    if (Plans.anyNode(plan, Aggregate.class::isInstance)) {
      dropped.add(FilterAggregateTransposeRule.class);
    }
    Map<RelOptRule, UnaryOperator<RelOptRule>> standIns = new HashMap<>();
    if (isOurs) {
      standIns.put(
          EnumerableRules.ENUMERABLE_FILTER_RULE, rule -> new OperatorRule((ConverterRule) rule));
    }
    if (Plans.combinesInputs(plan)) {
      dropped.addAll(RuleSwap.REORDERING);
      dropped.addAll(MOVING_CONDITIONS);
      dropped.addAll(Hazard.ofConditions(plan) == Hazard.NONE ? List.of() : SEPARATING);
      if (isOurs) {
        standIns.put(
            EnumerableRules.ENUMERABLE_JOIN_RULE, rule -> new OperatorRule((ConverterRule) rule));
        standIns.put(
            EnumerableRules.ENUMERABLE_MERGE_JOIN_RULE,
            rule -> MergeRule.of((ConverterRule) rule, trimmed));
      }
    }
    return Programs.sequence(
            new RuleSwap(CalciteSteps.SEARCH, dropped, standIns),
            Plans.step(FilterBarrier::removeAll),
            CalciteSteps.MAKE_CALCS)
        .run(
            planner,
            isOurs ? FilterBarrier.addAll(trimmed) : trimmed,
            traits,
            materializations,
            lattices);
  }
}
