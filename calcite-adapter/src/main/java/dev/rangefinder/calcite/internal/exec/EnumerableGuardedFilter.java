package dev.rangefinder.calcite.internal.exec;

import dev.rangefinder.calcite.internal.exec.spill.RowSource;
import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.List;
import java.util.function.Predicate;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.jspecify.annotations.Nullable;

/**
 * A filter whose conjuncts guard each other: one that throws counts only if no other removes the
 * row. It also prepares each constant geometry once.
 */
public final class EnumerableGuardedFilter extends Filter implements EnumerableRel {
  /** Makes a filter of an Enumerable input. */
  public EnumerableGuardedFilter(RelTraitSet traits, RelNode input, RexNode condition) {
    super(input.getCluster(), traits, input, condition);
  }

  /** Whether a filter has a conjunct that may throw, as every spatial test may. */
  public static boolean isNeededFor(Filter filter) {
    return Plans.parts(List.of(filter.getCondition()), RexCall.class).stream()
            .anyMatch(Hazard::mayThrow)
        && !filter.containsOver()
        && !RexUtil.SubQueryFinder.containsSubQuery(filter);
  }

  @Override
  public String getRelTypeName() {
    return conjuncts().stream().anyMatch(SpatialTests::hasTest)
        ? "EnumerableSpatialFilter"
        : super.getRelTypeName();
  }

  @Override
  public Filter copy(RelTraitSet traits, RelNode input, RexNode condition) {
    return new EnumerableGuardedFilter(traits, input, condition);
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    OperatorCode code = new OperatorCode(implementor, this);
    Bound<Input> rows = code.input(0, false);
    Bound<Predicate<Object[]>> predicate =
        new RowConditions(code, getCluster().getRexBuilder(), input.getRowType())
            .allOf(conjuncts());
    return code.result(
        prefer, given -> new Passing(predicate.bind(given), rows.bind(given).open()));
  }

  private List<RexNode> conjuncts() {
    return SpatialTests.conjuncts(getCluster().getRexBuilder(), condition);
  }

  /** The rows that meet a predicate, and those that it leaves in doubt. */
  private record Passing(Predicate<Object[]> predicate, RowSource rows) implements RowSource {
    @Override
    public Object @Nullable [] next() {
      for (Object[] row = rows.next(); row != null; row = rows.next()) {
        try {
          if (predicate.test(row)) {
            return row;
          }
        } catch (RuntimeException e) {
          return Doubts.marked(row, e);
        }
      }
      return null;
    }

    @Override
    public void close() {
      rows.close();
    }
  }
}
