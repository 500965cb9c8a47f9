package dev.rangefinder.calcite.internal.exec;

import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rex.RexNode;

/** Chooses how a join finds its pairs: by whichever of its keys finds the fewest. */
public final class JoinMethods {
  private JoinMethods() {}

  /** Returns the operator for a join whose inputs are already Enumerable. */
  public static HoldingJoin implement(Join join, Holding holding) {
    RelOptCluster cluster = join.getCluster();
    List<RexNode> conjuncts = SpatialTests.conjuncts(cluster.getRexBuilder(), join.getCondition());
    int leftWidth = join.getLeft().getRowType().getFieldCount();
    RexNode spatial =
        conjuncts.stream()
            .filter(conjunct -> SpatialKey.of(conjunct, leftWidth, holding.isLeft()).isPresent())
            .min(Comparator.comparingDouble(conjunct -> pairs(join, conjunct)))
            .orElse(null);
    List<RexNode> equalities = EqualityKey.allOf(join).stream().map(EqualityKey::conjunct).toList();
    if (!equalities.isEmpty()
        && (spatial == null
            || pairs(join, Plans.allOf(cluster, equalities)) <= pairs(join, spatial))) {
      return new EnumerableKeyJoin(join, holding);
    } else if (spatial == null) {
      return new EnumerableLoopJoin(join, holding);
    }
    List<RexNode> keyFirst = new ArrayList<>(conjuncts);
    keyFirst.remove(spatial);
    keyFirst.add(0, spatial);
    return new EnumerableSpatialJoin(
        join.copy(
            join.getTraitSet(),
            Plans.allOf(cluster, keyFirst),
            join.getLeft(),
            join.getRight(),
            join.getJoinType(),
            join.isSemiJoinDone()),
        holding);
  }

  /** How many pairs of a join's input rows satisfy a part of its condition. */
  static double pairs(Join join, RexNode part) {
    RelNode inner =
        LogicalJoin.create(
            join.getLeft(), join.getRight(), List.of(), part, Set.of(), JoinRelType.INNER);
    return join.getCluster().getMetadataQuery().getRowCount(inner);
  }
}
