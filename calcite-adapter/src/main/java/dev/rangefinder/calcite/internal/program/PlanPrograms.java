package dev.rangefinder.calcite.internal.program;

import dev.rangefinder.calcite.internal.order.JoinOrder;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;

/** The planner programs. Each first calls {@code installEstimates} on the plan's cluster. */
public final class PlanPrograms {
  private PlanPrograms() {}

  /** Takes a logical plan to one with the required traits, as {@link Programs#standard()} does. */
  public static Program standard(Consumer<RelOptCluster> installEstimates) {
    return Programs.sequence(
        install(installEstimates),
        step(DoubleArguments::cast),
        step(SpatialExists::toJoins),
        CalciteSteps.EXPAND_SUB_QUERIES,
        step(CalciteSteps::pushFilters),
        step(ConstantGeometries::fold),
        step(JoinOrder::choose),
        new PhysicalProgram());
  }

  /** Takes a logical plan to a logical plan, for engines with their own operators. */
  public static Program joinOrder(Consumer<RelOptCluster> installEstimates) {
    return Programs.sequence(
        install(installEstimates),
        step(DoubleArguments::cast),
        step(CalciteSteps::pushFilters),
        step(JoinOrder::choose));
  }

  private static Program install(Consumer<RelOptCluster> installEstimates) {
    return step(
        plan -> {
          installEstimates.accept(plan.getCluster());
          return plan;
        });
  }

  private static Program step(UnaryOperator<RelNode> rewrite) {
    return (planner, plan, traits, materializations, lattices) -> rewrite.apply(plan);
  }
}
