package dev.rangefinder.calcite.internal.exec;

import dev.rangefinder.calcite.internal.predicate.SpatialPredicate;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Indexes one input's geometries and searches the index for each row of the other. The index serves
 * the first conjunct of the condition; the others are tested on the pairs that it finds.
 */
final class EnumerableSpatialJoin extends HoldingJoin {
  /** Indexing a row, which includes sorting it, against searching for one. */
  private static final double INDEXING_COST = 3;

  private final SpatialKey key;
  private final boolean indexesLeft;

  EnumerableSpatialJoin(
      RelTraitSet traits,
      RelNode left,
      RelNode right,
      RexNode condition,
      Set<CorrelationId> variables,
      JoinRelType type,
      boolean indexesLeft) {
    super(traits, left, right, condition, variables, type);
    this.key = keyOf(condition, left).orElseThrow();
    this.indexesLeft = indexesLeft;
  }

  private static Optional<SpatialKey> keyOf(RexNode condition, RelNode left) {
    return RelOptUtil.conjunctions(condition).stream()
        .findFirst()
        .flatMap(conjunct -> SpatialKey.of(conjunct, left.getRowType().getFieldCount()));
  }

  @Override
  public Join copy(
      RelTraitSet traits,
      RexNode condition,
      RelNode left,
      RelNode right,
      JoinRelType type,
      boolean semiJoinDone) {
    // Another rule may have rewritten the condition past what an index can serve.
    return keyOf(condition, left).isPresent()
        ? new EnumerableSpatialJoin(traits, left, right, condition, variablesSet, type, indexesLeft)
        : new EnumerableLoopJoin(traits, left, right, condition, variablesSet, type);
  }

  @Override
  public RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery mq) {
    double indexed = mq.getRowCount(indexesLeft ? left : right);
    double searches = mq.getRowCount(indexesLeft ? right : left);
    double pairs =
        joinType == JoinRelType.INNER && leftover().isEmpty()
            ? mq.getRowCount(this)
            : JoinMethodRule.pairs(this, key.conjunct(), mq);
    return planner.getCostFactory().makeCost(INDEXING_COST * indexed + searches + pairs, 0, 0);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("index", indexesLeft ? "left" : "right");
  }

  @Override
  public boolean deepEquals(@Nullable Object other) {
    return deepEquals0(other)
        && other instanceof EnumerableSpatialJoin join
        && indexesLeft == join.indexesLeft;
  }

  @Override
  public int deepHashCode() {
    return 31 * deepHashCode0() + Boolean.hashCode(indexesLeft);
  }

  @Override
  boolean holdsLeft() {
    return indexesLeft;
  }

  @Override
  Bound<Function<List<Object[]>, Partners>> partners(OperatorCode code) {
    Bound<SpatialPartners.Reader> lefts = reader(code, key.left(), left);
    Bound<SpatialPartners.Reader> rights = reader(code, key.right(), right);
    Bound<SpatialPartners.Reader> indexed = indexesLeft ? lefts : rights;
    Bound<SpatialPartners.Reader> streamed = indexesLeft ? rights : lefts;
    SpatialPredicate predicate = key.predicate();
    return given ->
        held -> new SpatialPartners(predicate, held, indexed.bind(given), streamed.bind(given));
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
