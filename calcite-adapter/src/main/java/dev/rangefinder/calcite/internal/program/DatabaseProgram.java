package dev.rangefinder.calcite.internal.program;

import dev.rangefinder.calcite.internal.database.DatabasePlans;
import dev.rangefinder.calcite.internal.database.Replanner;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRules;
import org.apache.calcite.plan.RelOptLattice;
import org.apache.calcite.plan.RelOptMaterialization;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.rules.SortUnionTransposeRule;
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
  /** With more joins in a block, Calcite takes seconds, and then minutes, to try their orders. */
  private static final int MOST_REORDERED_JOINS = 5;

  @Override
  public RelNode run(
      RelOptPlanner planner,
      RelNode plan,
      RelTraitSet traits,
      List<RelOptMaterialization> materializations,
      List<RelOptLattice> lattices) {
    boolean usesGeometryColumn = isRelevant && DatabasePlans.usesGeometryColumn(plan);
    Program first = isRelevant ? placement(plan, usesGeometryColumn) : calcite(plan, List.of());
    RelNode stock =
        new WithoutEstimates(first).run(planner, plan, traits, materializations, lattices);
    if (!(stock instanceof EnumerableRel) || !(isRelevant || Replanner.merges(stock))) {
      return stock;
    }
    RelCollation order = traits.getCollation();
    boolean isOrdered = order != null && !order.getFieldCollations().isEmpty();
    Replanner replanner = new Replanner(ConstantGeometries::fold, usesGeometryColumn, sorts(plan));
    return Programs.sequence(
            WithoutEstimates.ifLarge(Plans.step(node -> replanner.replan(node, isOrdered))),
            CalciteSteps.MAKE_CALCS)
        .run(planner, stock, traits, List.of(), List.of());
  }

  /** Calcite's program, less the rules that would search in vain. */
  private static Program placement(RelNode plan, boolean usesGeometryColumn) {
    List<RelNode> nodes = Plans.nodes(plan);
    List<Class<?>> dropped = new ArrayList<>();
    if (usesGeometryColumn
        || (nodes.stream().anyMatch(node -> innerJoins(node) > MOST_REORDERED_JOINS)
            && nodes.stream().allMatch(DatabasePlans::joinsPortably))) {
      dropped.addAll(RuleSwap.REORDERING);
    }
    return Programs.sequence(
        Plans.step(SpatialExists::toJoins),
        Plans.step(NearestLaterals::toJoins),
        calcite(plan, dropped));
  }

  /**
   * A union's inputs may be sorted apart only if all their databases and Java agree on the order.
   */
  private static Program calcite(RelNode plan, List<Class<?>> unwanted) {
    List<Class<?>> dropped = new ArrayList<>(unwanted);
    List<RelNode> nodes = Plans.nodes(plan);
    for (RelNode node : nodes) {
      if (node instanceof Sort sort
          && !DatabasePlans.sortsAsJava(sort, sort.getCollation().getFieldCollations())) {
        dropped.add(EnumerableRules.ENUMERABLE_MERGE_UNION_RULE.getClass());
        dropped.add(SortUnionTransposeRule.class);
      }
    }
    return new RuleSwap(Programs.standard(), dropped, MendedRules.neededFor(nodes));
  }

  private static boolean sorts(RelNode plan) {
    return Plans.nodes(plan).stream()
        .anyMatch(node -> node instanceof Sort sort && !sort.getCollation().getKeys().isEmpty());
  }

  /** The joins of the block that ends at a node. */
  private static int innerJoins(RelNode node) {
    boolean isInner = node instanceof Join join && join.getJoinType() == JoinRelType.INNER;
    return isInner || node instanceof Project || node instanceof Filter
        ? (isInner ? 1 : 0) + node.getInputs().stream().mapToInt(DatabaseProgram::innerJoins).sum()
        : 0;
  }
}
