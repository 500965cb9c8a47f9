package dev.rangefinder.calcite.internal.database;

import dev.rangefinder.calcite.internal.exec.join.BlockJoin;
import dev.rangefinder.calcite.internal.exec.join.BuildSide;
import dev.rangefinder.calcite.internal.exec.join.JoinMethods;
import dev.rangefinder.calcite.internal.order.JoinOrder;
import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.PlannedInput;
import dev.rangefinder.calcite.internal.plan.Plans;
import dev.rangefinder.calcite.internal.plan.Trimmer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.adapter.enumerable.EnumerableAggregate;
import org.apache.calcite.adapter.enumerable.EnumerableCalc;
import org.apache.calcite.adapter.enumerable.EnumerableHashJoin;
import org.apache.calcite.adapter.enumerable.EnumerableLimit;
import org.apache.calcite.adapter.enumerable.EnumerableMergeJoin;
import org.apache.calcite.adapter.enumerable.EnumerableMergeUnion;
import org.apache.calcite.adapter.enumerable.EnumerableNestedLoopJoin;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableSort;
import org.apache.calcite.adapter.enumerable.EnumerableSortedAggregate;
import org.apache.calcite.adapter.jdbc.JdbcToEnumerableConverter;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollationTraitDef;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexLocalRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexProgram;

/**
 * Plans again the joins and filters that Calcite's plan runs in Java. They are turned back into
 * logical nodes over the finished rest, ordered, and given our operators. Nothing passes between
 * Java and a database unless it is {@link Portability portable}.
 *
 * @param simplify a rewrite for the logical nodes, before they are ordered
 * @param usesGeometryColumn whether stock Calcite cannot run the query, and so has no result to
 *     keep to. Plain tests then run in the database, as they would with no spatial test beside
 *     them.
 * @param hasOrderBy whether the query sorts anywhere. If not, no LIMIT relies on an order.
 */
public record Replanner(
    UnaryOperator<RelNode> simplify, boolean usesGeometryColumn, boolean hasOrderBy) {
  /** Whether a plan has a merge join, which trusts a database's order to be Java's. */
  public static boolean merges(RelNode plan) {
    return Plans.anyNode(
        plan, node -> node instanceof EnumerableMergeJoin && Plans.readsDatabase(node));
  }

  /**
   * Returns a physical plan with the same rows.
   *
   * @param keepsOrder whether the node's consumer may rely on the order that its rows have
   */
  public RelNode replan(RelNode node, boolean keepsOrder) {
    if (node instanceof PlannedInput planned) {
      return planned.standsFor();
    } else if (isJoin(node) && keepsOrder && !orderOf(node).isEmpty()) {
      return replanInOrder((Join) node);
    } else if (isJoin(node) || isMovable(node)) {
      RelNode logical = simplify.apply(toLogical(node, keepsOrder));
      RelNode ordered = Trimmer.trimAll(JoinOrder.FOR_OUR_OPERATORS.choose(logical));
      return new Pushdown(usesGeometryColumn).toPhysical(ordered);
    }
    boolean passesOrderOn = !(node instanceof Sort || node instanceof EnumerableAggregate);
    boolean needsOrder =
        (node instanceof EnumerableLimit && hasOrderBy)
            || node instanceof EnumerableMergeUnion
            || node instanceof EnumerableSortedAggregate
            || (keepsOrder && passesOrderOn);
    return Plans.mapInputs(
        node, input -> input instanceof EnumerableRel ? replan(input, needsOrder) : input);
  }

  /** Calcite has left out a sort, because the join gives its rows in order. */
  private RelNode replanInOrder(Join join) {
    boolean merges = join instanceof EnumerableMergeJoin;
    if (merges && (!isSameEverywhere(join) || Hazard.of(join.getCondition()) != Hazard.NONE)) {
      return sorted(replan(join, false), join);
    }
    // A sort would hold all the rows, and could not give a database's order of text again.
    Join stock =
        (Join)
            Plans.withInputs(
                join, List.of(replan(join.getLeft(), true), replan(join.getRight(), merges)));
    BlockJoin ours = JoinMethods.implement(stock, BuildSide.inOrder());
    return !merges && ours.hasKey() ? ours : stock;
  }

  /** Whether a merge's rows come in an order that does not depend on a database. */
  private static boolean isSameEverywhere(Join merge) {
    List<RelFieldCollation> keys =
        RelCollations.of(merge.analyzeCondition().leftKeys).getFieldCollations();
    return !Plans.readsDatabase(merge) || DatabasePlans.sortsAsJava(merge, keys);
  }

  private RelNode toLogical(RelNode node, boolean keepsOrder) {
    if (isJoin(node) && (!keepsOrder || orderOf(node).isEmpty())) {
      Join join = (Join) node;
      return LogicalJoin.create(
          toLogical(join.getLeft(), false),
          toLogical(join.getRight(), false),
          List.of(),
          join.getCondition(),
          Set.of(),
          join.getJoinType());
    } else if (isMovable(node)) {
      RexProgram program = ((Calc) node).getProgram();
      RexLocalRef condition = program.getCondition();
      RelNode kept =
          Plans.filter(
              toLogical(node.getInput(0), keepsOrder),
              condition == null ? List.of() : List.of(program.expandLocalRef(condition)));
      List<RexNode> fields = program.expandList(program.getProjectList());
      return LogicalProject.create(kept, List.of(), fields, node.getRowType(), Set.of());
    } else if (!keepsOrder && node instanceof EnumerableSort && isOnlySort(node)) {
      return toLogical(node.getInput(0), false);
    } else if (!keepsOrder && node instanceof JdbcToEnumerableConverter) {
      return RemoteQueries.toLogical(node.getInput(0));
    }
    return new PlannedInput(replan(node, keepsOrder));
  }

  static boolean isOnlySort(RelNode node) {
    return node instanceof Sort sort && sort.fetch == null && sort.offset == null;
  }

  private static boolean isJoin(RelNode node) {
    return (node instanceof EnumerableHashJoin
            || node instanceof EnumerableMergeJoin
            || node instanceof EnumerableNestedLoopJoin)
        && Plans.isOrdinary((Join) node);
  }

  /** A calculation draws a random value once, however often it uses it, so it must stay whole. */
  private static boolean isMovable(RelNode node) {
    return node instanceof EnumerableCalc
        && Plans.expressions(node).stream().noneMatch(Hazard::isRandom);
  }

  /** One order that implies all those that a node's rows have. */
  private static List<RelFieldCollation> orderOf(RelNode node) {
    List<RelCollation> orders = node.getTraitSet().getTraits(RelCollationTraitDef.INSTANCE);
    Set<Integer> seen = new HashSet<>();
    return orders == null
        ? List.of()
        : orders.stream()
            .flatMap(order -> order.getFieldCollations().stream())
            .filter(key -> seen.add(key.getFieldIndex()))
            .toList();
  }

  private static RelNode sorted(RelNode rows, RelNode like) {
    return EnumerableSort.create(rows, RelCollations.of(orderOf(like)), null, null);
  }
}
