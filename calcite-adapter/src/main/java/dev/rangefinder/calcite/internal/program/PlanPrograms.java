package dev.rangefinder.calcite.internal.program;

import dev.rangefinder.calcite.internal.order.JoinOrder;
import dev.rangefinder.calcite.internal.postgis.FilterPushdown;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;

/** The planner programs. Each first calls {@code installEstimates} on the plan's cluster. */
public final class PlanPrograms {
  private PlanPrograms() {}

  /**
   * Takes a logical plan to one with the required traits, as {@link Programs#standard()} does. A
   * plan with no analysed table and nothing spatial is left to that program.
   */
  public static Program standard(Consumer<RelOptCluster> installEstimates) {
    Program stock = Programs.standard();
    Program ours =
        Programs.sequence(
            step(SpatialExists::toJoins),
            CalciteSteps.EXPAND_SUB_QUERIES,
            step(CalciteSteps::pushFilters),
            step(ConstantGeometries::fold),
            step(JoinOrder::choose),
            new PhysicalProgram(),
            step(plan -> Plans.rewrite(plan, FilterPushdown::apply)));
    return Programs.sequence(
        install(installEstimates),
        step(DoubleArguments::cast),
        (planner, plan, traits, materializations, lattices) ->
            (Relevance.isRelevant(plan) ? ours : stock)
                .run(planner, plan, traits, materializations, lattices));
  }

  /** Takes a logical plan to a logical plan, for engines with their own operators. */
  public static Program joinOrder(Consumer<RelOptCluster> installEstimates) {
    return Programs.sequence(
        install(installEstimates),
        step(DoubleArguments::cast),
        step(SpatialExists::toJoins),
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
