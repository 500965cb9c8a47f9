package dev.rangefinder.calcite.internal.exec.join;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import dev.rangefinder.calcite.internal.plan.Plans;
import dev.rangefinder.calcite.internal.plan.SpatialTests;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexNode;

/** Chooses how a join finds its pairs: by whichever of its keys find the fewest. */
public final class JoinMethods {
  /** A search of the tree takes about as long as testing so many pairs. */
  private static final double PAIRS_PER_SEARCH = 10;

  private JoinMethods() {}

  /** Returns the operator that holds the input with fewer rows. */
  public static BlockJoin holdingSmaller(Join join) {
    RelMetadataQuery mq = join.getCluster().getMetadataQuery();
    return implement(
        join, BuildSide.of(mq.getRowCount(join.getLeft()) < mq.getRowCount(join.getRight())));
  }

  /** Returns the operator for a join whose inputs are already Enumerable. */
  public static BlockJoin implement(Join join, BuildSide buildSide) {
    List<RexNode> conjuncts = KeyedCondition.conjunctsOf(join, join.getCondition());
    List<RexNode> equalities = EqualityKey.allOf(join).stream().map(EqualityKey::conjunct).toList();
    List<RexNode> keyed = KeyedCondition.of(join, conjuncts).keyed();
    RexNode or =
        conjuncts.stream()
            .filter(conjunct -> KeyedCondition.isServedOr(join, conjunct))
            .min(Comparator.comparingDouble(conjunct -> pairs(join, List.of(conjunct))))
            .filter(conjunct -> keyed.isEmpty() || isWorthAdding(join, keyed, List.of(conjunct)))
            .orElse(null);
    List<RexNode> others = new ArrayList<>(keyed);
    others.removeAll(equalities);
    if (or != null) {
      others.add(0, or);
    }
    if (!equalities.isEmpty() && (others.isEmpty() || prefersHashing(join, equalities, others))) {
      return new EnumerableKeyJoin(join, buildSide);
    } else if (others.isEmpty()) {
      return new EnumerableLoopJoin(join, buildSide);
    }
    conjuncts.removeAll(others);
    conjuncts.addAll(0, others);
    return EnumerableIndexJoin.orLoop(
        join.copy(
            join.getTraitSet(),
            Plans.allOf(join.getCluster(), conjuncts),
            join.getLeft(),
            join.getRight(),
            join.getJoinType(),
            join.isSemiJoinDone()),
        buildSide);
  }

  /** The tree serves the equalities too, but a hash table is quicker to build and to search. */
  private static boolean prefersHashing(Join join, List<RexNode> equalities, List<RexNode> others) {
    double hashed = pairs(join, equalities);
    boolean hasShapes = others.stream().anyMatch(SpatialTests::hasTest);
    return !(hasShapes && pairs(join, others) < hashed) && !isWorthAdding(join, equalities, others);
  }

  /** Whether more keys spare most of the pairs of some, and more than the searches cost. */
  private static boolean isWorthAdding(Join join, List<RexNode> keys, List<RexNode> more) {
    RelMetadataQuery mq = join.getCluster().getMetadataQuery();
    double without = pairs(join, keys) / PAIRS_PER_SEARCH;
    return without > mq.getRowCount(join.getLeft()) + mq.getRowCount(join.getRight())
        && without > pairs(join, ImmutableList.copyOf(Iterables.concat(keys, more)));
  }

  /** How many pairs of a join's input rows satisfy some of its conjuncts. */
  static double pairs(Join join, List<RexNode> conjuncts) {
    RexNode part = Plans.allOf(join.getCluster(), conjuncts);
    RelNode inner =
        LogicalJoin.create(
            join.getLeft(), join.getRight(), List.of(), part, Set.of(), JoinRelType.INNER);
    return join.getCluster().getMetadataQuery().getRowCount(inner);
  }
}
