package dev.rangefinder.calcite.internal.exec;

import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterRule;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rex.RexUtil;

/** Runs a filter that has a spatial test on prepared geometries. */
public final class SpatialFilterRule extends ConverterRule {
  public static final ConverterRule INSTANCE =
      Config.INSTANCE
          .withConversion(
              LogicalFilter.class,
              SpatialFilterRule::isSpatial,
              Convention.NONE,
              EnumerableConvention.INSTANCE,
              "SpatialFilterRule")
          .withRuleFactory(SpatialFilterRule::new)
          .toRule(SpatialFilterRule.class);

  private SpatialFilterRule(Config config) {
    super(config);
  }

  private static boolean isSpatial(Filter filter) {
    return SpatialTests.conjuncts(filter.getCluster().getRexBuilder(), filter.getCondition())
            .stream()
            .anyMatch(SpatialTests::hasTest)
        && !filter.containsOver()
        && !RexUtil.SubQueryFinder.containsSubQuery(filter);
  }

  @Override
  public RelNode convert(RelNode rel) {
    Filter filter = (Filter) rel;
    RelNode input = filter.getInput();
    return new EnumerableSpatialFilter(
        filter.getTraitSet().replace(EnumerableConvention.INSTANCE),
        convert(input, input.getTraitSet().replace(EnumerableConvention.INSTANCE)),
        filter.getCondition());
  }
}
