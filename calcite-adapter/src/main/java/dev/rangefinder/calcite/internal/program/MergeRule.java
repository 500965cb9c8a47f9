package dev.rangefinder.calcite.internal.program;

import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterRule;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinInfo;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/**
 * Calcite's merge join, for just the joins that it lets stream: those whose inputs come sorted, and
 * those whose rows are to be sorted. Trying it on every join can take seconds.
 */
final class MergeRule extends ConverterRule {
  private final ConverterRule calciteRule;

  /** The planner copies a join, but keeps its condition. */
  private final Set<RexNode> conditions;

  private MergeRule(ConverterRule calciteRule, Set<RexNode> conditions) {
    super(
        calciteRule
            .config
            .withRuleFactory(config -> new MergeRule(calciteRule, conditions))
            .withDescription("MergeRule")
            .as(Config.class));
    this.calciteRule = calciteRule;
    this.conditions = conditions;
  }

  /** Stands in for Calcite's rule while a plan is planned. */
  static RelOptRule of(ConverterRule calciteRule, RelNode plan) {
    Set<RexNode> conditions = new HashSet<>();
    collect(plan, false, conditions);
    return new MergeRule(calciteRule, conditions);
  }

  private static void collect(RelNode node, boolean isSorted, Set<RexNode> conditions) {
    // A row in doubt could not pass a merge.
    if (node instanceof Join join
        && (isSorted || hasSortedInputs(join))
        && Hazard.ofConditions(join) == Hazard.NONE) {
      conditions.add(join.getCondition());
    }
    boolean sorts = node instanceof Sort sort && !sort.getCollation().getKeys().isEmpty();
    boolean passesOn = isSorted && (node instanceof Project || node instanceof Filter);
    node.getInputs().forEach(input -> collect(input, sorts || passesOn, conditions));
  }

  private static boolean hasSortedInputs(Join join) {
    JoinInfo keys = join.analyzeCondition();
    return isSortedBy(join.getLeft(), keys.leftKeys) && isSortedBy(join.getRight(), keys.rightKeys);
  }

  private static boolean isSortedBy(RelNode input, List<Integer> keys) {
    if (keys.isEmpty() || !Plans.anyNode(input, MergeRule::declaresOrder)) {
      return false;
    }
    List<RelCollation> orders = input.getCluster().getMetadataQuery().collations(input);
    return orders != null && RelCollations.collationsContainKeysOrderless(orders, keys);
  }

  private static boolean declaresOrder(RelNode node) {
    List<RelCollation> orders =
        node instanceof TableScan scan ? scan.getTable().getCollationList() : null;
    return orders != null && !orders.isEmpty();
  }

  /** Calcite's merge anti-join drops the rows with a NULL key, which NOT EXISTS must keep. */
  @Override
  public @Nullable RelNode convert(RelNode rel) {
    Join join = (Join) rel;
    return conditions.contains(join.getCondition()) && join.getJoinType() != JoinRelType.ANTI
        ? calciteRule.convert(join)
        : null;
  }
}
