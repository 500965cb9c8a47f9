package dev.rangefinder.calcite.internal.program;

import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.Plans;
import dev.rangefinder.calcite.internal.plan.StandIn;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.convert.ConverterRule;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.FilterableTable;
import org.apache.calcite.schema.ProjectableFilterableTable;

/**
 * Stands beneath a filter while Calcite's planner runs, so that no rule, of its own or of an
 * adapter's, takes the filter further down.
 */
final class FilterBarrier extends SingleRel implements EnumerableRel, StandIn {
  private FilterBarrier(RelTraitSet traits, RelNode input) {
    super(input.getCluster(), traits, input);
  }

  /** Puts one beneath each filter that must stay where it is. */
  static RelNode addAll(RelNode plan) {
    return add(plan, false);
  }

  static RelNode removeAll(RelNode plan) {
    return Plans.rewrite(plan, node -> node instanceof FilterBarrier ? node.getInput(0) : node);
  }

  private static RelNode add(RelNode given, boolean isUnderJoin) {
    RelNode node =
        Plans.mapInputs(given, input -> add(input, isUnderJoin || given instanceof Join));
    if (!(node instanceof Filter filter)) {
      return node;
    }
    RelNode input = filter.getInput();
    if (Hazard.of(filter.getCondition()) == Hazard.PINNED
        || Plans.expressions(input).stream().anyMatch(Hazard::isRandom)) {
      return Plans.mapInputs(filter, FilterBarrier::over);
    } else if (!isUnderJoin || !takesAnyFilter(input)) {
      return filter;
    }
    // Only our own filter can leave a row in doubt for the join above it.
    Map<Boolean, List<RexNode>> mayThrow =
        RelOptUtil.conjunctions(filter.getCondition()).stream()
            .collect(Collectors.partitioningBy(each -> Hazard.of(each) == Hazard.THROWS));
    List<RexNode> staying = mayThrow.getOrDefault(true, List.of());
    return staying.isEmpty()
        ? filter
        : Plans.filter(over(Plans.filter(input, mayThrow.getOrDefault(false, List.of()))), staying);
  }

  /** Calcite's interpreter runs what such a table declines. Other adapters take only their own. */
  private static boolean takesAnyFilter(RelNode input) {
    RelOptTable table = input.getTable();
    return input instanceof Project
        ? takesAnyFilter(input.getInput(0))
        : table != null
            && (table.unwrap(FilterableTable.class) != null
                || table.unwrap(ProjectableFilterableTable.class) != null);
  }

  private static RelNode over(RelNode input) {
    return new FilterBarrier(input.getTraitSet().replace(Convention.NONE), input);
  }

  @Override
  public RelNode standsFor() {
    return input;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new FilterBarrier(traits, sole(inputs));
  }

  /** The planner calls this when it first meets the class. */
  @Override
  public void register(RelOptPlanner planner) {
    planner.addRule(ToEnumerable.INSTANCE);
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    return implementor.visitChild(this, 0, (EnumerableRel) input, prefer);
  }

  private static final class ToEnumerable extends ConverterRule {
    static final RelOptRule INSTANCE =
        Config.INSTANCE
            .withConversion(
                FilterBarrier.class, Convention.NONE, EnumerableConvention.INSTANCE, "BarrierRule")
            .withRuleFactory(ToEnumerable::new)
            .toRule();

    private ToEnumerable(Config config) {
      super(config);
    }

    @Override
    public RelNode convert(RelNode barrier) {
      RelTraitSet traits = barrier.getTraitSet().replace(EnumerableConvention.INSTANCE);
      return new FilterBarrier(traits, convert(barrier.getInput(0), traits));
    }
  }
}
