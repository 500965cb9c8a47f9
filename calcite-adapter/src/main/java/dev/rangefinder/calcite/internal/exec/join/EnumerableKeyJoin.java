package dev.rangefinder.calcite.internal.exec.join;

import com.google.common.collect.Lists;
import dev.rangefinder.calcite.internal.exec.bridge.OperatorCode;
import dev.rangefinder.calcite.internal.exec.bridge.PerExecution;
import dev.rangefinder.calcite.internal.exec.bridge.RowFunction;
import dev.rangefinder.calcite.internal.plan.Hazard;
import java.util.ArrayList;
import java.util.List;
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
final class EnumerableKeyJoin extends BlockJoin {
  /** Putting a row in the table, against looking one up. */
  private static final double HASHING_COST = 2;

  private final List<EqualityKey> keys;

  EnumerableKeyJoin(Join join, BuildSide buildSide) {
    super(join, buildSide);
    this.keys = EqualityKey.allOf(join);
  }

  @Override
  BlockJoin serving(Join join, BuildSide newBuildSide) {
    EnumerableKeyJoin hashed = new EnumerableKeyJoin(join, newBuildSide);
    return hashed.keys.isEmpty() ? new EnumerableLoopJoin(join, newBuildSide) : hashed;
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
  PerExecution<PairSearch.SearchFactory> search(OperatorCode code) {
    PerExecution<List<RowFunction>> helds = reader(code, buildSide.isLeft());
    PerExecution<List<RowFunction>> streams = reader(code, !buildSide.isLeft());
    return keyed(
        code,
        given -> rows -> new HashPartnerIndex(rows, helds.bind(given), streams.bind(given)),
        leftover());
  }

  private PerExecution<List<RowFunction>> reader(OperatorCode code, boolean isLeft) {
    List<PerExecution<RowFunction>> parts = new ArrayList<>();
    for (EqualityKey key : keys) {
      PerExecution<RowFunction> operand =
          code.function(isLeft ? key.left() : key.right(), (isLeft ? left : right).getRowType());
      parts.add(given -> key.comparable(operand.bind(given)));
    }
    return given -> parts.stream().map(part -> part.bind(given)).toList();
  }

  private List<RexNode> leftover() {
    List<RexNode> others = new ArrayList<>(RelOptUtil.conjunctions(condition));
    // If one part of a key throws, another may still reject the pair.
    if (keys.size() == 1
        || Hazard.of(Lists.transform(keys, EqualityKey::conjunct)) == Hazard.NONE) {
      keys.forEach(key -> others.remove(key.conjunct()));
    }
    return others;
  }
}
