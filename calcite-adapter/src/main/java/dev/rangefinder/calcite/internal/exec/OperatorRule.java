package dev.rangefinder.calcite.internal.exec;

import dev.rangefinder.calcite.internal.exec.join.JoinMethods;
import dev.rangefinder.calcite.internal.plan.Plans;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterRule;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for one of Calcite's Enumerable rules. It gives a filter or a join our operator where
 * we have one, and otherwise passes it on.
 *
 * <p>The rules cannot simply compete, as Calcite's joins are not charged for the pairs they reject.
 */
public final class OperatorRule extends ConverterRule {
  private final ConverterRule calciteRule;

  /** Stands in for the rule of joins or that of filters. */
  public OperatorRule(ConverterRule calciteRule) {
    super(
        calciteRule
            .config
            .withRuleFactory(config -> new OperatorRule(calciteRule))
            .withDescription("OperatorRule:" + calciteRule.getClass().getSimpleName())
            .as(Config.class));
    this.calciteRule = calciteRule;
  }

  @Override
  public @Nullable RelNode convert(RelNode rel) {
    if (rel instanceof Join join && Plans.isOrdinary(join)) {
      return JoinMethods.holdingSmaller((Join) Plans.mapInputs(join, OperatorRule::enumerable));
    } else if (rel instanceof Filter filter && EnumerableGuardedFilter.isNeededFor(filter)) {
      return new EnumerableGuardedFilter(
          filter.getTraitSet().replace(EnumerableConvention.INSTANCE),
          enumerable(filter.getInput()),
          filter.getCondition());
    }
    return calciteRule.convert(rel);
  }

  private static RelNode enumerable(RelNode input) {
    return convert(input, input.getTraitSet().replace(EnumerableConvention.INSTANCE));
  }
}
