package dev.rangefinder.calcite.internal.program;

import dev.rangefinder.calcite.internal.metadata.Installation;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.List;
import org.apache.calcite.plan.RelOptLattice;
import org.apache.calcite.plan.RelOptMaterialization;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.tools.Program;

/** Runs a program with Calcite's own guesses in place of our estimates. */
record WithoutEstimates(Program program) implements Program {
  /** Each correlated sub-query can double a plan, and each join takes milliseconds to estimate. */
  private static final int MOST_ESTIMATED_JOINS = 100;

  /** Runs a program with the estimates, unless a plan has too many joins to estimate quickly. */
  static Program ifLarge(Program program) {
    return Plans.either(
        plan ->
            Plans.nodes(plan).stream().filter(Join.class::isInstance).count()
                > MOST_ESTIMATED_JOINS,
        new WithoutEstimates(program),
        program);
  }

  @Override
  public RelNode run(
      RelOptPlanner planner,
      RelNode plan,
      RelTraitSet traits,
      List<RelOptMaterialization> materializations,
      List<RelOptLattice> lattices) {
    return Installation.withoutEstimates(
        plan.getCluster(), () -> program.run(planner, plan, traits, materializations, lattices));
  }
}
