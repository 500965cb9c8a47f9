package dev.rangefinder.calcite.internal.program;

import com.google.common.collect.Maps;
import dev.rangefinder.calcite.internal.exec.JoinMethodRule;
import dev.rangefinder.calcite.internal.exec.SpatialFilterRule;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.calcite.adapter.enumerable.EnumerableRules;
import org.apache.calcite.plan.RelOptLattice;
import org.apache.calcite.plan.RelOptMaterialization;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterRule;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.rel.rules.JoinPushThroughJoinRule;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;

/**
 * Runs Calcite's standard program with our operators, and without the rules that would change the
 * order of the joins. The planner gets its own rules back afterwards.
 */
final class PhysicalProgram implements Program {
  private static final List<RelOptRule> REORDERING_RULES =
      List.of(
          CoreRules.JOIN_COMMUTE,
          CoreRules.JOIN_ASSOCIATE,
          JoinPushThroughJoinRule.LEFT,
          JoinPushThroughJoinRule.RIGHT);

  private static final Map<RelOptRule, RelOptRule> STAND_INS =
      Maps.toMap(
          List.of(EnumerableRules.ENUMERABLE_JOIN_RULE, EnumerableRules.ENUMERABLE_MERGE_JOIN_RULE),
          rule -> new JoinMethodRule((ConverterRule) rule));

  private final Program standard = Programs.standard();

  @Override
  public RelNode run(
      RelOptPlanner planner,
      RelNode plan,
      RelTraitSet traits,
      List<RelOptMaterialization> materializations,
      List<RelOptLattice> lattices) {
    List<RelOptRule> present = planner.getRules();
    List<RelOptRule> removed = new ArrayList<>();
    if (Plans.combinesInputs(plan)) {
      removed.addAll(REORDERING_RULES);
      removed.addAll(STAND_INS.keySet());
      removed.retainAll(present);
    }
    List<RelOptRule> added =
        new ArrayList<>(Maps.filterKeys(STAND_INS, removed::contains).values());
    if (present.contains(EnumerableRules.ENUMERABLE_FILTER_RULE)) {
      added.add(SpatialFilterRule.INSTANCE);
    }
    removed.forEach(planner::removeRule);
    added.forEach(planner::addRule);
    try {
      return standard.run(planner, plan, traits, materializations, lattices);
    } finally {
      added.forEach(planner::removeRule);
      removed.forEach(planner::addRule);
    }
  }
}
