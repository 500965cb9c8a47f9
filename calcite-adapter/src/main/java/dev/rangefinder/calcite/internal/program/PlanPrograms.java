package dev.rangefinder.calcite.internal.program;

import java.util.function.Consumer;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;

/** The planner programs. Each first calls {@code installEstimates} on the plan's cluster. */
public final class PlanPrograms {
  private PlanPrograms() {}

  /** Takes a logical plan to one with the required traits, as {@link Programs#standard()} does. */
  public static Program standard(Consumer<RelOptCluster> installEstimates) {
    return Programs.sequence(joinOrder(installEstimates), Programs.standard());
  }

  /** Takes a logical plan to a logical plan, for engines with their own operators. */
  public static Program joinOrder(Consumer<RelOptCluster> installEstimates) {
    return (planner, plan, traits, materializations, lattices) -> {
      installEstimates.accept(plan.getCluster());
      return DoubleArguments.cast(plan);
    };
  }
}
