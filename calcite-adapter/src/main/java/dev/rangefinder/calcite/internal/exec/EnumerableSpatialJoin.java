package dev.rangefinder.calcite.internal.exec;

import dev.rangefinder.calcite.internal.predicate.SpatialPredicate;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;

/**
 * Indexes one input's geometries and searches the index for each row of the other. The index serves
 * the first conjunct of the condition; the others are tested on the pairs that it finds.
 */
public final class EnumerableSpatialJoin extends HoldingJoin {
  /** Indexing a row, which includes sorting it, against searching for one. */
  private static final double INDEXING_COST = 3;

  private final SpatialKey key;

  EnumerableSpatialJoin(Join join, Holding holding) {
    super(join, holding);
    this.key = keyOf(join, holding).orElseThrow();
  }

  private static Optional<SpatialKey> keyOf(Join join, Holding holding) {
    int leftWidth = join.getLeft().getRowType().getFieldCount();
    return RelOptUtil.conjunctions(join.getCondition()).stream()
        .findFirst()
        .flatMap(conjunct -> SpatialKey.of(conjunct, leftWidth, holding.isLeft()));
  }

  @Override
  HoldingJoin serving(Join join, Holding newHolding) {
    return keyOf(join, newHolding).isPresent()
        ? new EnumerableSpatialJoin(join, newHolding)
        : new EnumerableLoopJoin(join, newHolding);
  }

  /** The streamed input's geometry field, if its rows outside the held extent are of no use. */
  public OptionalInt narrowableField() {
    return !layout().keepsUnmatched(!holding.isLeft())
            && key.streamed().distance() == null
            && key.streamed().geometry() instanceof RexInputRef field
        ? OptionalInt.of(field.getIndex())
        : OptionalInt.empty();
  }

  /** Whether the index serves a test of distance. */
  public boolean testsDistance() {
    return key.predicate().takesDistance();
  }

  @Override
  public RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery mq) {
    double pairs =
        joinType == JoinRelType.INNER && leftover().isEmpty()
            ? mq.getRowCount(this)
            : JoinMethods.pairs(this, key.conjunct());
    double reading = INDEXING_COST * mq.getRowCount(held()) + mq.getRowCount(streamed());
    return planner.getCostFactory().makeCost(reading + pairs, 0, 0);
  }

  @Override
  Bound<IntFunction<Partners>> partners(OperatorCode code) {
    Bound<SpatialPartners.Reader> helds = reader(code, key.held(), held());
    Bound<SpatialPartners.Reader> streams = reader(code, key.streamed(), streamed());
    SpatialPredicate predicate = key.predicate();
    long memory = holding.searchBytes();
    return given ->
        rows ->
            new SpatialPartners(predicate, rows, helds.bind(given), streams.bind(given), memory);
  }

  private static Bound<SpatialPartners.Reader> reader(
      OperatorCode code, SpatialKey.Operand operand, RelNode input) {
    Bound<RowFunction> geometry = code.function(operand.geometry(), input.getRowType());
    Bound<RowFunction> distance = code.distance(operand.distance(), input.getRowType());
    return given ->
        new SpatialPartners.Reader(geometry.bind(given), distance.bind(given), operand.isFirst());
  }

  @Override
  List<RexNode> leftover() {
    return Util.skip(RelOptUtil.conjunctions(condition));
  }
}
