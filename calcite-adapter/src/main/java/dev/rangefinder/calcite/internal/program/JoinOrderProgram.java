package dev.rangefinder.calcite.internal.program;

import dev.rangefinder.calcite.internal.lineage.Lineages;
import dev.rangefinder.calcite.internal.metadata.Installation;
import dev.rangefinder.calcite.internal.order.JoinOrder;
import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.plan.RelOptLattice;
import org.apache.calcite.plan.RelOptMaterialization;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.tools.Program;

/** Takes a logical plan to a logical plan, for engines with their own operators. */
public record JoinOrderProgram(Supplier<Lineages> newLineages) implements Program {
  @Override
  public RelNode run(
      RelOptPlanner planner,
      RelNode plan,
      RelTraitSet traits,
      List<RelOptMaterialization> materializations,
      List<RelOptLattice> lattices) {
    Installation.install(plan.getCluster(), newLineages.get());
    return JoinOrder.FOR_ANY_OPERATORS.choose(SpatialExists.toJoins(DoubleArguments.cast(plan)));
  }
}
