package dev.rangefinder.calcite.internal.exec;

import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/** A join that holds one input in memory, in blocks if it must, and streams the other past it. */
public abstract class HoldingJoin extends Join implements EnumerableRel {
  final Holding holding;

  HoldingJoin(Join join, Holding holding) {
    super(
        join.getCluster(),
        join.getCluster().traitSetOf(EnumerableConvention.INSTANCE),
        List.of(),
        join.getLeft(),
        join.getRight(),
        join.getCondition(),
        join.getVariablesSet(),
        join.getJoinType());
    this.holding = holding;
  }

  /** Makes the search for partners, given the number of held rows. */
  abstract Bound<IntFunction<Partners>> partners(OperatorCode code);

  /** The conjuncts that the search for partners does not apply. */
  abstract List<RexNode> leftover();

  /** The same method, if it can serve another join, and else the loop, which serves any. */
  abstract HoldingJoin serving(Join join, Holding newHolding);

  /** How it holds its rows. */
  public Holding holding() {
    return holding;
  }

  /** The same join, holding its rows in another way. */
  public HoldingJoin with(Holding newHolding) {
    return serving(this, newHolding);
  }

  /** Whether it finds partners without comparing every pair. */
  public boolean hasKey() {
    return !(this instanceof EnumerableLoopJoin);
  }

  @Override
  public Join copy(
      RelTraitSet traits,
      RexNode condition,
      RelNode left,
      RelNode right,
      JoinRelType type,
      boolean semiJoinDone) {
    return serving(
        LogicalJoin.create(left, right, List.of(), condition, variablesSet, type), holding);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer)
        .item(hasKey() ? "index" : "hold", holding.isLeft() ? "left" : "right");
  }

  @Override
  public boolean deepEquals(@Nullable Object other) {
    return deepEquals0(other) && other instanceof HoldingJoin join && holding.equals(join.holding);
  }

  @Override
  public int deepHashCode() {
    return 31 * deepHashCode0() + holding.hashCode();
  }

  JoinLayout layout() {
    return new JoinLayout(
        joinType,
        holding.isLeft(),
        left.getRowType().getFieldCount(),
        right.getRowType().getFieldCount());
  }

  RelNode held() {
    return holding.isLeft() ? left : right;
  }

  RelNode streamed() {
    return holding.isLeft() ? right : left;
  }

  /** Whether its first rows should come before the held input is read, as a nested loop's do. */
  boolean startsEarly() {
    return holding.isUnderLimit();
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    OperatorCode code = new OperatorCode(implementor, this);
    Bound<Input> helds = code.input(holding.isLeft() ? 0 : 1, false);
    Bound<Input> streams = code.input(holding.isLeft() ? 1 : 0, holding.extent() != null);
    Bound<IntFunction<Partners>> partners = partners(code);
    Bound<Predicate<Object[]>> leftover =
        new RowConditions(code, getCluster().getRexBuilder(), pairType()).allOf(leftover());
    JoinLayout layout = layout();
    boolean sharesPool = Plans.readsDatabase(left) && Plans.readsDatabase(right);
    boolean startsEarly = startsEarly();
    Holding settings = holding;
    return code.result(
        prefer,
        given ->
            new JoinedRows(
                new JoinMatcher(layout, partners.bind(given), leftover.bind(given)),
                new HeldBlocks(helds.bind(given), settings, startsEarly, sharesPool),
                streams.bind(given),
                settings));
  }

  private RelDataType pairType() {
    RelDataTypeFactory.Builder fields = getCluster().getTypeFactory().builder();
    return fields
        .addAll(left.getRowType().getFieldList())
        .addAll(right.getRowType().getFieldList())
        .uniquify()
        .build();
  }
}
