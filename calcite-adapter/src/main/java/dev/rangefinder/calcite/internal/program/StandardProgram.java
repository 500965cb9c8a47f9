package dev.rangefinder.calcite.internal.program;

import dev.rangefinder.calcite.internal.database.RemoteExpressions;
import dev.rangefinder.calcite.internal.exec.EnumerableBuffer;
import dev.rangefinder.calcite.internal.exec.ResourceBounds;
import dev.rangefinder.calcite.internal.function.FunctionOperators;
import dev.rangefinder.calcite.internal.lineage.Lineages;
import dev.rangefinder.calcite.internal.metadata.Installation;
import dev.rangefinder.calcite.internal.order.JoinOrder;
import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.PlannedInput;
import dev.rangefinder.calcite.internal.plan.Plans;
import dev.rangefinder.calcite.internal.write.CollectionWrites;
import dev.rangefinder.calcite.internal.write.DatabaseWrites;
import dev.rangefinder.calcite.internal.write.StockWrites;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.adapter.jdbc.JdbcTableScan;
import org.apache.calcite.plan.RelOptLattice;
import org.apache.calcite.plan.RelOptMaterialization;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableModify;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;

/** Takes a logical plan to one with the required traits, as {@link Programs#standard()} does. */
public record StandardProgram(Supplier<Lineages> newLineages, PlanOptions options)
    implements Program {
  private static final Program STOCK = Programs.standard();

  private static final Program PRUNE = Plans.step(NearestJoins::prune);

  /** Makes a physical plan treat a database's functions and decimals rightly. */
  private static final Program MEND =
      Plans.step(plan -> DecimalKeys.apply(Plans.rewrite(plan, RemoteExpressions::mend)));

  @Override
  public RelNode run(
      RelOptPlanner planner,
      RelNode logical,
      RelTraitSet traits,
      List<RelOptMaterialization> materializations,
      List<RelOptLattice> lattices) {
    RelNode plan =
        Plans.rewriteCalls(
            DoubleArguments.cast(logical),
            call -> FunctionOperators.quickest(call, logical.getCluster().getRexBuilder()));
    Lineages lineages = newLineages.get();
    Installation.install(plan.getCluster(), lineages);
    if (options.estimatesOnly()) {
      Program program = isSafeToSteer(plan) ? STOCK : new WithoutEstimates(STOCK);
      return StockWrites.checked(
          Programs.sequence(program, MEND).run(planner, plan, traits, materializations, lattices));
    }
    BiFunction<RelNode, RelTraitSet, RelNode> planQuery =
        (query, wanted) ->
            programFor(query, wanted, lineages)
                .run(planner, query, wanted, materializations, lattices);
    if (plan instanceof TableModify write
        && write.getTable().unwrap(JdbcTable.class) != null
        && traits.contains(EnumerableConvention.INSTANCE)) {
      RelTraitSet unordered = plan.getCluster().traitSetOf(EnumerableConvention.INSTANCE);
      return new DatabaseWrites(write, options.isColumnGiven())
          .plan(
              query ->
                  new EnumerableBuffer(planQuery.apply(query, unordered), options.joinMemory()));
    }
    return CollectionWrites.guarded(planQuery.apply(plan, traits), options.joinMemory());
  }

  /** A query with no database, no analysed table and no spatial condition is left to Calcite. */
  private Program programFor(RelNode query, RelTraitSet traits, Lineages lineages) {
    boolean isRelevant = Relevance.isRelevant(query, lineages);
    Program bound = Plans.step(plan -> ResourceBounds.apply(plan, options.joinMemory()));
    if (namesDatabase(query)) {
      return Programs.sequence(new DatabaseProgram(isRelevant), PRUNE, MEND, bound);
    } else if (!isRelevant) {
      return new WithoutEstimates(STOCK);
    }
    Program order =
        PhysicalProgram.hasOurOperators(query.getCluster().getPlanner(), traits)
            ? Plans.step(StandardProgram::orderForOurOperators)
            : Plans.step(JoinOrder.FOR_ANY_OPERATORS::choose);
    return Programs.sequence(
        Plans.step(SpatialExists::toJoins),
        CalciteSteps.EXPAND_SUB_QUERIES,
        Plans.step(ConstantGeometries::fold),
        WithoutEstimates.ifLarge(Programs.sequence(order, new PhysicalProgram(), PRUNE)),
        bound);
  }

  private static RelNode orderForOurOperators(RelNode plan) {
    RelNode filtered = JoinOrder.FOR_OUR_OPERATORS.moveFilters(plan);
    return JoinOrder.FOR_OUR_OPERATORS.order(filtered, NearestJoins.in(filtered));
  }

  /** Whether all the plans among which Calcite's own rules choose are sure to give one result. */
  private static boolean isSafeToSteer(RelNode plan) {
    // The final select list sees the same rows in any plan.
    RelNode rows = plan instanceof Project && !Plans.hasSubQuery(plan) ? plan.getInput(0) : plan;
    return !(plan instanceof TableModify)
        && !namesDatabase(plan)
        && Plans.parts(rows, RexCall.class).stream().noneMatch(Hazard::throwsOrVaries);
  }

  private static boolean namesDatabase(RelNode plan) {
    return Plans.nodes(plan).stream()
        .anyMatch(node -> node instanceof JdbcTableScan || node instanceof PlannedInput);
  }
}
