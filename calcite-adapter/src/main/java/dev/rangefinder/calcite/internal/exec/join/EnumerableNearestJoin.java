package dev.rangefinder.calcite.internal.exec.join;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import dev.rangefinder.calcite.internal.exec.bridge.OperatorCode;
import dev.rangefinder.calcite.internal.exec.bridge.PerExecution;
import dev.rangefinder.calcite.internal.exec.bridge.RowFunction;
import dev.rangefinder.calcite.internal.exec.index.NearestIndex;
import dev.rangefinder.calcite.internal.exec.index.ReadKey;
import dev.rangefinder.calcite.internal.key.JoinKey;
import dev.rangefinder.calcite.internal.key.JoinSide;
import dev.rangefinder.calcite.internal.key.Reach;
import dev.rangefinder.calcite.internal.key.ScaledMeasure;
import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.PrunedJoin;
import dev.rangefinder.calcite.internal.rex.SpatialPredicate;
import java.util.List;
import java.util.function.Predicate;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * A join that leaves out the pairs that cannot be among the {@link Nearest nearest} of their
 * partition. Such a pair is also among the nearest of its streamed row, within the group of held
 * rows that agree on the partition's keys. The operator above still ranks the pairs, so the join
 * may give too many, as it does when it holds its rows in blocks.
 */
public final class EnumerableNearestJoin extends BlockJoin implements PrunedJoin {
  /** Finding one neighbour, against looking up one row. */
  private static final double NEIGHBOUR_COST = 4;

  /** What is taken for the rows of an unknown group. */
  private static final double GUESSED_ROWS = 10;

  private final Nearest nearest;

  private EnumerableNearestJoin(Join join, BuildSide buildSide, Nearest nearest) {
    super(join, buildSide);
    this.nearest = nearest;
  }

  /** The cheapest of a join and the ways to find only its nearest pairs. */
  public static BlockJoin ifCheaper(BlockJoin join, Nearest nearest) {
    int leftWidth = join.getLeft().getRowType().getFieldCount();
    if (!join.getJoinType().projectsRight()
        || !keyOf(nearest).serves(leftWidth)
        || Hazard.of(join.getCondition()) == Hazard.PINNED
        || nearest.partition().stream()
            .anyMatch(key -> JoinSide.of(key, leftWidth) == JoinSide.BOTH)) {
      return join;
    }
    RelMetadataQuery mq = join.getCluster().getMetadataQuery();
    BlockJoin cheapest = join;
    double least = costOf(join, mq) + mq.getRowCount(join);
    BuildSide given = join.buildSide;
    boolean mayTurn = given.extent() == null && !given.keepsOrder();
    for (BuildSide side :
        mayTurn ? List.of(BuildSide.of(false), BuildSide.of(true)) : List.of(given)) {
      EnumerableNearestJoin pruned = new EnumerableNearestJoin(join, side, nearest);
      if (!pruned.layout().keepsUnmatched(side.isLeft()) && costOf(pruned, mq) < least) {
        cheapest = pruned;
        least = costOf(pruned, mq);
      }
    }
    return cheapest;
  }

  private static double costOf(BlockJoin join, RelMetadataQuery mq) {
    return requireNonNull(join.computeSelfCost(join.getCluster().getPlanner(), mq)).getRows();
  }

  private static JoinKey keyOf(Nearest nearest) {
    ScaledMeasure distance = nearest.distance();
    return new JoinKey(
        distance.measure(),
        SpatialPredicate.WITHIN_DISTANCE,
        distance.first(),
        distance.second(),
        null,
        Reach.PLAIN,
        false);
  }

  @Override
  BlockJoin serving(Join join, BuildSide newBuildSide) {
    return new EnumerableNearestJoin(join, newBuildSide, nearest);
  }

  @Override
  List<RexNode> searched() {
    return ImmutableList.<RexNode>builder()
        .add(condition, nearest.distance().first(), nearest.distance().second())
        .addAll(nearest.partition())
        .build();
  }

  @Override
  public double mostRows(RelMetadataQuery mq) {
    return mq.getRowCount(streamed()) * groups(mq) * nearest.expectedCount();
  }

  private double groups(RelMetadataQuery mq) {
    ImmutableBitSet fields = RelOptUtil.InputFinder.bits(groupKey(), null);
    if (fields.isEmpty()) {
      return 1;
    }
    Double groups = mq.getDistinctRowCount(held(), fields, null);
    return Math.max(1, groups == null ? mq.getRowCount(held()) / GUESSED_ROWS : groups);
  }

  /** The partition's keys that the held input gives, over its own fields. */
  private List<RexNode> groupKey() {
    return nearest.partition().stream()
        .filter(key -> isOn(buildSide.isLeft(), key))
        .map(key -> over(buildSide.isLeft(), key))
        .toList();
  }

  @Override
  public RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery mq) {
    double indexing = EnumerableIndexJoin.INDEXING_COST * mq.getRowCount(held());
    return planner.getCostFactory().makeCost(indexing + NEIGHBOUR_COST * mostRows(mq), 0, 0);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("nearest", nearest.count());
  }

  @Override
  public boolean deepEquals(@Nullable Object other) {
    return super.deepEquals(other)
        && other instanceof EnumerableNearestJoin join
        && nearest.equals(join.nearest);
  }

  @Override
  public int deepHashCode() {
    return 31 * super.deepHashCode() + nearest.hashCode();
  }

  @Override
  PerExecution<PairSearch.SearchFactory> search(OperatorCode code) {
    List<RexNode> conjuncts = KeyedCondition.conjunctsOf(this, condition);
    PerExecution<List<ReadKey>> distance = readers(code, List.of(keyOf(nearest)));
    PerExecution<List<ReadKey>> keys = readers(code, KeyedCondition.of(this, conjuncts).keys());
    PerExecution<Predicate<Object[]>> test = predicate(code, conjuncts);
    PerExecution<RowFunction> count = code.distance(nearest.count(), held().getRowType());
    List<PerExecution<RowFunction>> groupKey =
        groupKey().stream().map(key -> code.function(key, held().getRowType())).toList();
    JoinLayout layout = layout();
    long memory = buildSide.searchBytes();
    boolean keepsTies = nearest.keepsTies();
    boolean nullsFirst = nearest.nullsFirst();
    return given ->
        held -> {
          double rows =
              count.bind(given).apply(new Object[0]) instanceof Number n ? n.doubleValue() : 0;
          NearestIndex.Wanted wanted =
              new NearestIndex.Wanted(Math.max(1, (int) rows), keepsTies, nullsFirst);
          return new NearestPairs(
              layout,
              held,
              new NearestIndex(
                  distance.bind(given).get(0), keys.bind(given), wanted, held.size(), memory),
              groupKey.stream().map(key -> key.bind(given)).toList(),
              test.bind(given));
        };
  }
}
