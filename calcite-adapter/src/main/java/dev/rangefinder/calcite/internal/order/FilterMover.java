package dev.rangefinder.calcite.internal.order;

import com.google.common.collect.ImmutableList;
import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.Inlining;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Moves the conjuncts of filters and joins towards their tables, as far as their {@link Hazard}
 * allows. A pinned one stays where it is, and only one that cannot throw passes a grouping.
 * Calcite's own rules move every conjunct alike.
 *
 * @param mostAcrossJoins the worst hazard that may pass a join
 */
record FilterMover(Hazard mostAcrossJoins) {
  private static final Set<JoinRelType> FILTERS_LEFT =
      EnumSet.of(JoinRelType.INNER, JoinRelType.SEMI, JoinRelType.RIGHT);
  private static final Set<JoinRelType> FILTERS_RIGHT =
      EnumSet.of(JoinRelType.INNER, JoinRelType.SEMI, JoinRelType.ANTI, JoinRelType.LEFT);

  RelNode moveAll(RelNode plan) {
    return move(List.of(), plan);
  }

  /** Returns the rows of a node that meet some conjuncts, none of which is pinned. */
  private RelNode move(List<RexNode> given, RelNode node) {
    List<RexNode> conjuncts = typed(given, node);
    if (node instanceof LogicalFilter filter) {
      return pastFilter(conjuncts, filter);
    } else if (node instanceof LogicalProject project && !project.containsOver()) {
      return pastProject(conjuncts, project);
    } else if (node instanceof LogicalAggregate aggregate && Aggregate.isSimple(aggregate)) {
      return pastGrouping(conjuncts, aggregate);
    } else if (node instanceof LogicalJoin join
        && Plans.isOrdinary(join)
        && join.getVariablesSet().isEmpty()) {
      return pastJoin(conjuncts, join);
    }
    return Plans.filter(Plans.mapInputs(node, this::moveAll), conjuncts);
  }

  private RelNode pastFilter(List<RexNode> above, LogicalFilter filter) {
    List<RexNode> conjuncts = new ArrayList<>(RelOptUtil.conjunctions(filter.getCondition()));
    conjuncts.addAll(above);
    // A sub-query may guard a conjunct, as the join that it will become would.
    Hazard most = Hazard.of(conjuncts) == Hazard.PINNED ? mostAcrossJoins : Hazard.THROWS;
    List<RexNode> moving =
        take(
            conjuncts,
            conjunct ->
                Hazard.of(conjunct).isAtMost(most)
                    && (filter.getVariablesSet().isEmpty()
                        || !RexUtil.containsCorrelation(conjunct)));
    RelNode input = move(moving, filter.getInput());
    return conjuncts.isEmpty()
        ? input
        : filter.copy(filter.getTraitSet(), input, Plans.allOf(filter.getCluster(), conjuncts));
  }

  private RelNode pastProject(List<RexNode> above, LogicalProject project) {
    List<RexNode> staying = new ArrayList<>();
    List<RexNode> moving = new ArrayList<>();
    for (RexNode conjunct : above) {
      RexNode inlined = Inlining.of(conjunct, project.getProjects());
      if (Inlining.isModest(inlined, conjunct) && Hazard.of(inlined) != Hazard.PINNED) {
        moving.addAll(RelOptUtil.conjunctions(inlined));
      } else {
        staying.add(conjunct);
      }
    }
    return Plans.filter(Plans.mapInputs(project, input -> move(moving, input)), staying);
  }

  private RelNode pastGrouping(List<RexNode> above, LogicalAggregate aggregate) {
    RelDataType inputType = aggregate.getInput().getRowType();
    List<RexNode> keys =
        aggregate.getGroupSet().asList().stream()
            .<RexNode>map(key -> RexInputRef.of(key, inputType))
            .toList();
    List<RexNode> onKeys =
        take(
            above,
            conjunct ->
                !keys.isEmpty()
                    && RelOptUtil.InputFinder.bits(conjunct).length() <= keys.size()
                    && Hazard.isSafeOnValidShapes(conjunct));
    onKeys.replaceAll(conjunct -> Inlining.of(conjunct, keys));
    return Plans.filter(Plans.mapInputs(aggregate, input -> move(onKeys, input)), above);
  }

  private RelNode pastJoin(List<RexNode> above, LogicalJoin join) {
    JoinRelType type =
        RelOptUtil.simplifyJoin(join, ImmutableList.copyOf(above), join.getJoinType());
    if (type != join.getJoinType()) {
      return withTypesOf(
          join, move(above, copy(join, join.getCondition(), join.getInputs(), type)));
    }
    int width = join.getLeft().getRowType().getFieldCount();
    Predicate<RexNode> mayPass = conjunct -> Hazard.of(conjunct).isAtMost(mostAcrossJoins);
    Predicate<RexNode> isLeft = mayPass.and(c -> RelOptUtil.InputFinder.bits(c).length() <= width);
    Predicate<RexNode> isRight =
        mayPass.and(c -> !RelOptUtil.InputFinder.bits(c).intersects(ImmutableBitSet.range(width)));

    List<RexNode> on = new ArrayList<>(RelOptUtil.conjunctions(join.getCondition()));
    List<RexNode> left = take(on, isLeft.and(any -> FILTERS_LEFT.contains(type)));
    List<RexNode> right = take(on, isRight.and(any -> FILTERS_RIGHT.contains(type)));
    left.addAll(take(above, isLeft.and(any -> !type.generatesNullsOnLeft())));
    right.addAll(take(above, isRight.and(any -> !type.generatesNullsOnRight())));
    on.addAll(take(above, mayPass.and(any -> type == JoinRelType.INNER)));
    right.replaceAll(conjunct -> RexUtil.shift(conjunct, -width));

    List<RelNode> inputs = List.of(move(left, join.getLeft()), move(right, join.getRight()));
    return Plans.filter(copy(join, Plans.allOf(join.getCluster(), on), inputs, type), above);
  }

  private static RelNode copy(
      Join join, RexNode condition, List<RelNode> inputs, JoinRelType type) {
    return join.copy(
        join.getTraitSet(), condition, inputs.get(0), inputs.get(1), type, join.isSemiJoinDone());
  }

  /** An outer join that has become inner has fewer fields that may be NULL. */
  private static RelNode withTypesOf(RelNode original, RelNode rewritten) {
    return RelOptUtil.createCastRel(rewritten, original.getRowType(), false);
  }

  /** A new list of the conjuncts, whose fields may be NULL just where those of a node may. */
  private static List<RexNode> typed(List<RexNode> conjuncts, RelNode node) {
    return new ArrayList<>(
        RexUtil.fixUp(
            node.getCluster().getRexBuilder(),
            conjuncts,
            RelOptUtil.getFieldTypeList(node.getRowType())));
  }

  /** Removes from a list the conjuncts that pass a test, and returns them. */
  private static List<RexNode> take(List<RexNode> conjuncts, Predicate<RexNode> test) {
    List<RexNode> taken = new ArrayList<>();
    conjuncts.removeIf(conjunct -> test.test(conjunct) && taken.add(conjunct));
    return taken;
  }
}
