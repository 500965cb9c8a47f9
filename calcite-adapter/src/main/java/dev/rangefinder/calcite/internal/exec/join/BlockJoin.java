package dev.rangefinder.calcite.internal.exec.join;

import dev.rangefinder.calcite.internal.exec.bridge.OperatorCode;
import dev.rangefinder.calcite.internal.exec.bridge.OperatorInput;
import dev.rangefinder.calcite.internal.exec.bridge.PerExecution;
import dev.rangefinder.calcite.internal.exec.bridge.PredicateCompiler;
import dev.rangefinder.calcite.internal.exec.bridge.RowFunction;
import dev.rangefinder.calcite.internal.exec.bridge.RowOperator;
import dev.rangefinder.calcite.internal.exec.index.KeyReader;
import dev.rangefinder.calcite.internal.exec.index.PartnerIndex;
import dev.rangefinder.calcite.internal.exec.index.ReadKey;
import dev.rangefinder.calcite.internal.exec.spill.RowSizes;
import dev.rangefinder.calcite.internal.key.JoinKey;
import dev.rangefinder.calcite.internal.key.JoinSide;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** A join that holds one input in memory, in blocks if it must, and streams the other past it. */
public abstract class BlockJoin extends Join implements RowOperator {
  final BuildSide buildSide;

  BlockJoin(Join join, BuildSide buildSide) {
    super(
        join.getCluster(),
        join.getCluster().traitSetOf(EnumerableConvention.INSTANCE),
        List.of(),
        join.getLeft(),
        join.getRight(),
        join.getCondition(),
        join.getVariablesSet(),
        join.getJoinType());
    this.buildSide = buildSide;
  }

  /** Makes the search for the pairs that meet the condition. */
  abstract PerExecution<PairSearch.SearchFactory> search(OperatorCode code);

  /** The same method, if it can serve another join, and else the loop, which serves any. */
  abstract BlockJoin serving(Join join, BuildSide newBuildSide);

  /** How it holds its rows. */
  public BuildSide buildSide() {
    return buildSide;
  }

  /** The same join, holding its rows in another way. */
  public BlockJoin with(BuildSide newBuildSide) {
    return serving(this, newBuildSide);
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
        LogicalJoin.create(left, right, List.of(), condition, variablesSet, type), buildSide);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer)
        .item(hasKey() ? "index" : "hold", buildSide.isLeft() ? "left" : "right");
  }

  @Override
  public boolean deepEquals(@Nullable Object other) {
    return deepEquals0(other)
        && other instanceof BlockJoin join
        && buildSide.equals(join.buildSide);
  }

  @Override
  public int deepHashCode() {
    return 31 * deepHashCode0() + buildSide.hashCode();
  }

  JoinLayout layout() {
    return new JoinLayout(
        joinType,
        buildSide.isLeft(),
        left.getRowType().getFieldCount(),
        right.getRowType().getFieldCount());
  }

  RelNode held() {
    return buildSide.isLeft() ? left : right;
  }

  RelNode streamed() {
    return buildSide.isLeft() ? right : left;
  }

  /** The streamed input's geometry field, if its rows outside the held extent are of no use. */
  public OptionalInt narrowableField() {
    return OptionalInt.empty();
  }

  /** Whether its first rows should come before the held input is read, as a nested loop's do. */
  boolean startsEarly() {
    return buildSide.isUnderLimit();
  }

  /** The expressions from which its index takes the keys. */
  List<RexNode> searched() {
    return List.of(condition);
  }

  /** A key that is computed from a shape, as a buffer or a text, takes its room for every row. */
  private boolean mayCopyShapes() {
    return Plans.parts(searched(), RexCall.class).stream()
        .map(RexCall::getType)
        .anyMatch(
            type ->
                !(SqlTypeUtil.isBoolean(type)
                    || SqlTypeUtil.isNumeric(type)
                    || SqlTypeUtil.isDatetime(type)));
  }

  @Override
  public PerExecution<OperatorInput> rows(OperatorCode code) {
    PerExecution<OperatorInput> helds = code.input(buildSide.isLeft() ? 0 : 1, false);
    PerExecution<OperatorInput> streams =
        code.input(buildSide.isLeft() ? 1 : 0, buildSide.extent() != null);
    PerExecution<PairSearch.SearchFactory> search = search(code);
    JoinLayout layout = layout();
    boolean sharesPool = Plans.readsDatabase(left) && Plans.readsDatabase(right);
    boolean startsEarly = startsEarly();
    BuildSide settings = buildSide;
    Supplier<RowSizes> newSizes = mayCopyShapes() ? RowSizes::apart : RowSizes::sharingShapes;
    OptionalInt narrowable = narrowableField();
    return given ->
        (parameters, sieves) ->
            new JoinedRows(
                new JoinMatcher(layout, search.bind(given)),
                new HeldBlocks(
                    helds.bind(given).with(layout.sievesOf(layout.holdsLeft(), sieves)),
                    settings,
                    newSizes,
                    startsEarly,
                    sharesPool),
                streams.bind(given).with(layout.sievesOf(!layout.holdsLeft(), sieves)),
                narrowable,
                settings);
  }

  /**
   * A search that tests some conjuncts on the partners that an index finds.
   *
   * @param partners makes the index, given the number of held rows
   */
  PerExecution<PairSearch.SearchFactory> keyed(
      OperatorCode code, PerExecution<IntFunction<PartnerIndex>> partners, List<RexNode> leftover) {
    PerExecution<Predicate<Object[]>> test = predicate(code, leftover);
    JoinLayout layout = layout();
    return given ->
        held ->
            new KeyedSearch(
                layout, held, partners.bind(given).apply(held.size()), test.bind(given));
  }

  PerExecution<Predicate<Object[]>> predicate(OperatorCode code, List<RexNode> conjuncts) {
    return new PredicateCompiler(code, getCluster().getRexBuilder(), pairType()).allOf(conjuncts);
  }

  /** Reads keys from the two inputs. A bound that reads neither goes with the held one. */
  PerExecution<List<ReadKey>> readers(OperatorCode code, List<JoinKey> keys) {
    List<PerExecution<ReadKey>> all = new ArrayList<>();
    boolean holdsLeft = buildSide.isLeft();
    for (JoinKey key : keys) {
      boolean streamsBound = key.bound() != null && isOn(!holdsLeft, key.bound());
      PerExecution<KeyReader> held = reader(code, key, holdsLeft, !streamsBound);
      PerExecution<KeyReader> streamed = reader(code, key, !holdsLeft, streamsBound);
      all.add(given -> new ReadKey(key, held.bind(given), streamed.bind(given)));
    }
    return given -> all.stream().map(key -> key.bind(given)).toList();
  }

  private PerExecution<KeyReader> reader(
      OperatorCode code, JoinKey key, boolean isLeft, boolean hasBound) {
    RelDataType rowType = (isLeft ? left : right).getRowType();
    boolean isFirst = isOn(isLeft, key.first());
    PerExecution<RowFunction> operand =
        code.function(over(isLeft, isFirst ? key.first() : key.second()), rowType);
    if (!hasBound) {
      return given -> new KeyReader(operand.bind(given), null, isFirst);
    }
    PerExecution<RowFunction> bound =
        code.distance(key.bound() == null ? null : over(isLeft, key.bound()), rowType);
    return given -> new KeyReader(operand.bind(given), bound.bind(given), isFirst);
  }

  /** Whether an expression over the pair reads one input, and not the other. */
  boolean isOn(boolean isLeft, RexNode expression) {
    JoinSide side = JoinSide.of(expression, left.getRowType().getFieldCount());
    return side == (isLeft ? JoinSide.LEFT : JoinSide.RIGHT);
  }

  /** Such an expression over that input's own rows. */
  RexNode over(boolean isLeft, RexNode expression) {
    return isLeft ? expression : RexUtil.shift(expression, -left.getRowType().getFieldCount());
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
