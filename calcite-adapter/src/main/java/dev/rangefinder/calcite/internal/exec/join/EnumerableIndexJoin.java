package dev.rangefinder.calcite.internal.exec.join;

import dev.rangefinder.calcite.internal.exec.bridge.OperatorCode;
import dev.rangefinder.calcite.internal.exec.bridge.PerExecution;
import dev.rangefinder.calcite.internal.exec.index.ReadKey;
import dev.rangefinder.calcite.internal.exec.index.TreeIndex;
import dev.rangefinder.calcite.internal.key.JoinKey;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;

/**
 * Indexes one input by all the {@link JoinKey keys} of the condition, and searches the index for
 * each row of the other. If the first conjunct is an OR, each of its operands has an index.
 */
public final class EnumerableIndexJoin extends BlockJoin {
  /** Indexing a row, which includes sorting it, against searching for one. */
  static final double INDEXING_COST = 3;

  private final List<KeyedCondition> alternatives;

  private EnumerableIndexJoin(Join join, BuildSide buildSide, List<KeyedCondition> alternatives) {
    super(join, buildSide);
    this.alternatives = alternatives;
  }

  /** The join on an index, or the loop if the condition has no key. */
  static BlockJoin orLoop(Join join, BuildSide buildSide) {
    List<KeyedCondition> alternatives = KeyedCondition.alternativesOf(join);
    return alternatives.get(0).keys().isEmpty()
        ? new EnumerableLoopJoin(join, buildSide)
        : new EnumerableIndexJoin(join, buildSide, alternatives);
  }

  @Override
  BlockJoin serving(Join join, BuildSide newBuildSide) {
    return orLoop(join, newBuildSide);
  }

  @Override
  public String getRelTypeName() {
    return alternatives.stream()
            .allMatch(each -> each.keys().get(0).measure() == JoinKey.Measure.DIFFERENCE)
        ? "EnumerableRangeJoin"
        : "EnumerableSpatialJoin";
  }

  @Override
  public OptionalInt narrowableField() {
    JoinKey key = firstKey();
    boolean streamsLeft = !buildSide.isLeft();
    RexNode shape = isOn(streamsLeft, key.first()) ? key.first() : key.second();
    return alternatives.size() == 1
            && key.measure() == JoinKey.Measure.PLANE
            && !layout().keepsUnmatched(streamsLeft)
            && (key.bound() == null || !isOn(streamsLeft, key.bound()))
            && over(streamsLeft, shape) instanceof RexInputRef field
        ? OptionalInt.of(field.getIndex())
        : OptionalInt.empty();
  }

  /** Whether the extent is that of a test of distance. */
  public boolean testsDistance() {
    return firstKey().predicate().takesDistance();
  }

  private JoinKey firstKey() {
    return alternatives.get(0).keys().get(0);
  }

  @Override
  public RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery mq) {
    double reading = INDEXING_COST * mq.getRowCount(held()) + mq.getRowCount(streamed());
    return planner.getCostFactory().makeCost(alternatives.size() * reading + pairs(mq), 0, 0);
  }

  private double pairs(RelMetadataQuery mq) {
    List<RexNode> conjuncts = KeyedCondition.conjunctsOf(this, condition);
    List<RexNode> served = new ArrayList<>(KeyedCondition.of(this, conjuncts).keyed());
    if (alternatives.size() > 1) {
      served.add(conjuncts.get(0));
    }
    return joinType == JoinRelType.INNER && served.size() == conjuncts.size()
        ? mq.getRowCount(this)
        : JoinMethods.pairs(this, served);
  }

  @Override
  PerExecution<PairSearch.SearchFactory> search(OperatorCode code) {
    long memory = buildSide.searchBytes() / alternatives.size();
    List<PerExecution<PairSearch.SearchFactory>> searches = new ArrayList<>();
    for (KeyedCondition alternative : alternatives) {
      PerExecution<List<ReadKey>> keys = readers(code, alternative.keys());
      searches.add(
          keyed(
              code,
              given -> rows -> new TreeIndex(keys.bind(given), rows, memory),
              alternative.leftover()));
    }
    return searches.size() == 1
        ? searches.get(0)
        : given ->
            held ->
                new UnionSearch(
                    searches.stream().map(each -> each.bind(given).over(held)).toList(),
                    held.size());
  }
}
