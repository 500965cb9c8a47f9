package dev.rangefinder.calcite.internal.exec;

import com.google.common.collect.Lists;
import dev.rangefinder.calcite.internal.plan.Hazard;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexNode;

/**
 * A hash join on the equalities of the condition. Unlike Calcite's it can hold either input, keeps
 * within a limit on memory, and lets a key throw on a row that a later join removes.
 */
final class EnumerableKeyJoin extends HoldingJoin {
  /** Putting a row in the table, against looking one up. */
  private static final double HASHING_COST = 2;

  private final List<EqualityKey> keys;

  EnumerableKeyJoin(Join join, Holding holding) {
    super(join, holding);
    this.keys = EqualityKey.allOf(join);
  }

  @Override
  HoldingJoin serving(Join join, Holding newHolding) {
    EnumerableKeyJoin hashed = new EnumerableKeyJoin(join, newHolding);
    return hashed.keys.isEmpty() ? new EnumerableLoopJoin(join, newHolding) : hashed;
  }

  @Override
  public RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery mq) {
    double reading = HASHING_COST * mq.getRowCount(held()) + mq.getRowCount(streamed());
    return planner.getCostFactory().makeCost(reading + mq.getRowCount(this), 0, 0);
  }

  /** Partners by key are few, so a small first block would seldom have any. */
  @Override
  boolean startsEarly() {
    return false;
  }

  @Override
  Bound<IntFunction<Partners>> partners(OperatorCode code) {
    Bound<List<RowFunction>> helds = reader(code, holding.isLeft());
    Bound<List<RowFunction>> streams = reader(code, !holding.isLeft());
    return given -> rows -> new HashedPartners(rows, helds.bind(given), streams.bind(given));
  }

  private Bound<List<RowFunction>> reader(OperatorCode code, boolean isLeft) {
    List<Bound<RowFunction>> parts = new ArrayList<>();
    for (EqualityKey key : keys) {
      Bound<RowFunction> operand =
          code.function(isLeft ? key.left() : key.right(), (isLeft ? left : right).getRowType());
      parts.add(given -> key.comparable(operand.bind(given)));
    }
    return given -> parts.stream().map(part -> part.bind(given)).toList();
  }

  @Override
  List<RexNode> leftover() {
    List<RexNode> others = new ArrayList<>(RelOptUtil.conjunctions(condition));
    // If one part of a key throws, another may still reject the pair.
    if (keys.size() == 1
        || Hazard.of(Lists.transform(keys, EqualityKey::conjunct)) == Hazard.NONE) {
      keys.forEach(key -> others.remove(key.conjunct()));
    }
    return others;
  }
}
