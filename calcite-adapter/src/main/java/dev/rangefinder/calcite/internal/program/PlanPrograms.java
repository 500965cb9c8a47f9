package dev.rangefinder.calcite.internal.program;

import dev.rangefinder.calcite.internal.decimal.DecimalCasts;
import dev.rangefinder.calcite.internal.decimal.DecimalKeys;
import dev.rangefinder.calcite.internal.lineage.Lineages;
import dev.rangefinder.calcite.internal.metadata.Installation;
import dev.rangefinder.calcite.internal.order.JoinOrder;
import dev.rangefinder.calcite.internal.postgis.FilterPushdown;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;

/** The planner programs. Each takes new lineages for every plan, and installs them. */
public final class PlanPrograms {
  private static final Program STOCK = Programs.standard();
  private static final Program ORDER_JOINS =
      Programs.sequence(
          CalciteSteps.EXPAND_SUB_QUERIES,
          step(CalciteSteps::pushFilters),
          step(ConstantGeometries::fold),
          step(JoinOrder::choose));
  private static final Program OURS =
      Programs.sequence(
          step(SpatialExists::toJoins),
          Plans.either(Plans::combinesInputs, ORDER_JOINS, step(ConstantGeometries::fold)),
          new PhysicalProgram(),
          step(plan -> Plans.rewrite(plan, FilterPushdown::apply)));

  private PlanPrograms() {}

  /**
   * Takes a logical plan to one with the required traits, as {@link Programs#standard()} does. A
   * plan with no analysed table and no spatial condition is left to that program.
   */
  public static Program standard(Supplier<Lineages> newLineages) {
    return Programs.sequence(
        physical(newLineages),
        step(plan -> Plans.rewrite(plan, DecimalCasts::dropInDatabase)),
        step(plan -> Plans.rewrite(plan, DecimalKeys::apply)));
  }

  private static Program physical(Supplier<Lineages> newLineages) {
    return (planner, plan, traits, materializations, lattices) -> {
      RelOptCluster cluster = plan.getCluster();
      Lineages lineages = newLineages.get();
      RelNode cast = DoubleArguments.cast(plan);
      // An earlier installation may know the statement's views, and its statistics may be stale.
      if (Installation.lineagesOf(cluster).isPresent() || Relevance.isRelevant(cast, lineages)) {
        Installation.install(cluster, lineages);
        return (Relevance.isRelevant(cast, lineages) ? OURS : STOCK)
            .run(planner, cast, traits, materializations, lattices);
      }
      // Here the handlers would only pass each question on. They come last, to explain the guesses.
      RelNode physical = STOCK.run(planner, cast, traits, materializations, lattices);
      Installation.install(cluster, lineages);
      return physical;
    };
  }

  /** Takes a logical plan to a logical plan, for engines with their own operators. */
  public static Program joinOrder(Supplier<Lineages> newLineages) {
    return Programs.sequence(
        step(
            plan -> {
              Installation.install(plan.getCluster(), newLineages.get());
              return DoubleArguments.cast(plan);
            }),
        step(SpatialExists::toJoins),
        step(CalciteSteps::pushFilters),
        step(JoinOrder::choose));
  }

  private static Program step(UnaryOperator<RelNode> rewrite) {
    return (planner, plan, traits, materializations, lattices) -> rewrite.apply(plan);
  }
}
