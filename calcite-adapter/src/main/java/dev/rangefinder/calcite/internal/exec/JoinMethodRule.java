package dev.rangefinder.calcite.internal.exec;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRules;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterRule;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinInfo;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for one of Calcite's Enumerable join rules. It uses whichever of a join's equalities
 * and spatial tests finds the fewest pairs, and passes the join on to Calcite's rule if that is the
 * equalities.
 *
 * <p>The rules cannot simply compete, as Calcite's joins are not charged for the pairs they reject.
 */
public final class JoinMethodRule extends ConverterRule {
  private static final Set<JoinRelType> SUPPORTED_TYPES =
      EnumSet.of(
          JoinRelType.INNER,
          JoinRelType.LEFT,
          JoinRelType.RIGHT,
          JoinRelType.FULL,
          JoinRelType.SEMI,
          JoinRelType.ANTI);

  private final ConverterRule calciteRule;

  public JoinMethodRule(ConverterRule calciteRule) {
    super(
        Config.INSTANCE
            .withConversion(
                LogicalJoin.class,
                Convention.NONE,
                EnumerableConvention.INSTANCE,
                "JoinMethodRule:" + calciteRule.getClass().getSimpleName())
            .withRuleFactory(config -> new JoinMethodRule(calciteRule)));
    this.calciteRule = calciteRule;
  }

  @Override
  public @Nullable RelNode convert(RelNode rel) {
    Join join = (Join) rel;
    if (!SUPPORTED_TYPES.contains(join.getJoinType())) {
      return calciteRule.convert(join);
    }
    RexBuilder rexBuilder = join.getCluster().getRexBuilder();
    RelMetadataQuery mq = join.getCluster().getMetadataQuery();
    List<RexNode> conjuncts = SpatialTests.conjuncts(rexBuilder, join.getCondition());
    int leftWidth = join.getLeft().getRowType().getFieldCount();
    RexNode key =
        conjuncts.stream()
            .filter(conjunct -> SpatialKey.of(conjunct, leftWidth).isPresent())
            .min(Comparator.comparingDouble(conjunct -> pairs(join, conjunct, mq)))
            .orElse(null);
    JoinInfo equalities = join.analyzeCondition();
    if (!equalities.leftKeys.isEmpty() && !losesNullKeys(join)) {
      RexNode equal = equalities.getEquiCondition(join.getLeft(), join.getRight(), rexBuilder);
      if (key == null || pairs(join, equal, mq) <= pairs(join, key, mq)) {
        return calciteRule.convert(join);
      }
    }
    RelTraitSet traits = join.getCluster().traitSetOf(EnumerableConvention.INSTANCE);
    RelNode left = enumerable(join.getLeft());
    RelNode right = enumerable(join.getRight());
    if (key == null) {
      return new EnumerableLoopJoin(
          traits, left, right, join.getCondition(), join.getVariablesSet(), join.getJoinType());
    }
    List<RexNode> keyFirst = new ArrayList<>(conjuncts);
    keyFirst.remove(key);
    keyFirst.add(0, key);
    return new EnumerableSpatialJoin(
        traits,
        left,
        right,
        RexUtil.composeConjunction(rexBuilder, keyFirst),
        join.getVariablesSet(),
        join.getJoinType(),
        mq.getRowCount(join.getLeft()) < mq.getRowCount(join.getRight()));
  }

  /** Calcite's merge anti-join drops the rows with a NULL key, which NOT EXISTS must keep. */
  private boolean losesNullKeys(Join join) {
    return join.getJoinType() == JoinRelType.ANTI
        && calciteRule.equals(EnumerableRules.ENUMERABLE_MERGE_JOIN_RULE);
  }

  /** How many pairs of a join's input rows satisfy a part of its condition. */
  static double pairs(Join join, RexNode part, RelMetadataQuery mq) {
    return mq.getRowCount(
        LogicalJoin.create(
            join.getLeft(), join.getRight(), List.of(), part, Set.of(), JoinRelType.INNER));
  }

  private static RelNode enumerable(RelNode input) {
    return convert(input, input.getTraitSet().replace(EnumerableConvention.INSTANCE));
  }
}
