package dev.rangefinder.calcite.internal.program;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.RelOptLattice;
import org.apache.calcite.plan.RelOptMaterialization;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.rules.JoinAssociateRule;
import org.apache.calcite.rel.rules.JoinCommuteRule;
import org.apache.calcite.rel.rules.JoinPushThroughJoinRule;
import org.apache.calcite.tools.Program;

/**
 * Runs a program with other rules than the planner's own, which it gets back afterwards.
 *
 * @param dropped the classes of the rules to leave out
 * @param standIns for some of Calcite's rules, what makes the rule that stands in for each
 */
record RuleSwap(
    Program program, List<Class<?>> dropped, Map<RelOptRule, UnaryOperator<RelOptRule>> standIns)
    implements Program {
  /** The rules that change the order of joins. */
  static final List<Class<?>> REORDERING =
      List.of(JoinCommuteRule.class, JoinAssociateRule.class, JoinPushThroughJoinRule.class);

  @Override
  public RelNode run(
      RelOptPlanner planner,
      RelNode plan,
      RelTraitSet traits,
      List<RelOptMaterialization> materializations,
      List<RelOptLattice> lattices) {
    List<RelOptRule> removed = new ArrayList<>();
    List<RelOptRule> added = new ArrayList<>();
    for (RelOptRule rule : planner.getRules()) {
      UnaryOperator<RelOptRule> standIn = standIns.get(rule);
      if (standIn != null) {
        removed.add(rule);
        added.add(standIn.apply(rule));
      } else if (dropped.stream().anyMatch(type -> type.isInstance(rule))) {
        removed.add(rule);
      }
    }
    removed.forEach(planner::removeRule);
    added.forEach(planner::addRule);
    try {
      return program.run(planner, plan, traits, materializations, lattices);
    } finally {
      added.forEach(planner::removeRule);
      removed.forEach(planner::addRule);
    }
  }
}
