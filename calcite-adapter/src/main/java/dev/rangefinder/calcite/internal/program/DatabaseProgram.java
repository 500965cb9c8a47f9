package dev.rangefinder.calcite.internal.program;

import dev.rangefinder.calcite.internal.database.Portability;
import dev.rangefinder.calcite.internal.database.Replanner;
import dev.rangefinder.calcite.internal.metadata.Installation;
import dev.rangefinder.calcite.internal.order.JoinOrder;
import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.plan.RelOptLattice;
import org.apache.calcite.plan.RelOptMaterialization;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.rules.FilterProjectTransposeRule;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;

/**
 * Plans a query that reads a JDBC schema. A database and Java differ in how they compare text,
 * round and overflow, so what runs where decides the result. Calcite therefore plans the query
 * first, with its own guesses, and only what it leaves to Java is planned again.
 *
 * @param isRelevant whether the query has an analysed table or a spatial condition
 */
record DatabaseProgram(boolean isRelevant) implements Program {
  /** With more joins Calcite takes seconds, and then minutes, to try their orders. */
  private static final int MOST_REORDERED_JOINS = 5;

  @Override
  public RelNode run(
      RelOptPlanner planner,
      RelNode plan,
      RelTraitSet traits,
      List<RelOptMaterialization> materializations,
      List<RelOptLattice> lattices) {
    boolean usesGeometryColumn = isRelevant && Portability.usesGeometryColumn(plan);
    Program first = isRelevant ? placement(plan, usesGeometryColumn) : Programs.standard();
    RelNode stock =
        Installation.withoutEstimates(
            plan.getCluster(), () -> first.run(planner, plan, traits, materializations, lattices));
    if (!(stock instanceof EnumerableRel) || !(isRelevant || Replanner.merges(stock))) {
      return stock;
    }
    RelCollation order = traits.getCollation();
    RelNode replanned =
        new Replanner(ConstantGeometries::fold, usesGeometryColumn)
            .replan(stock, order != null && !order.getFieldCollations().isEmpty());
    return CalciteSteps.MAKE_CALCS.run(planner, replanned, traits, List.of(), List.of());
  }

  private static Program placement(RelNode plan, boolean usesGeometryColumn) {
    List<RelNode> nodes = Plans.nodes(plan);
    List<Class<?>> dropped = new ArrayList<>();
    long joins = nodes.stream().filter(Join.class::isInstance).count();
    if (usesGeometryColumn || joins > MOST_REORDERED_JOINS) {
      dropped.addAll(RuleSwap.REORDERING);
    }
    List<Program> steps = new ArrayList<>(List.of(Plans.step(SpatialExists::toJoins)));
    if (nodes.stream()
        .flatMap(node -> Plans.expressions(node).stream())
        .anyMatch(Hazard::isRandom)) {
      // Calcite's rules would move a random condition too.
      steps.add(CalciteSteps.EXPAND_SUB_QUERIES);
      steps.add(Plans.step(JoinOrder.FOR_OUR_OPERATORS::moveFilters));
      dropped.addAll(RuleSwap.MOVING_CONDITIONS);
      dropped.add(FilterProjectTransposeRule.class);
    }
    steps.add(new RuleSwap(Programs.standard(), dropped, List.of()));
    return Programs.sequence(steps.toArray(Program[]::new));
  }
}
