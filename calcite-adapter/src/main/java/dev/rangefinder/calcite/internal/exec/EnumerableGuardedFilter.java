package dev.rangefinder.calcite.internal.exec;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.calcite.internal.exec.bridge.DeferredErrors;
import dev.rangefinder.calcite.internal.exec.bridge.OperatorCode;
import dev.rangefinder.calcite.internal.exec.bridge.OperatorInput;
import dev.rangefinder.calcite.internal.exec.bridge.PerExecution;
import dev.rangefinder.calcite.internal.exec.bridge.PredicateCompiler;
import dev.rangefinder.calcite.internal.exec.bridge.RowFunction;
import dev.rangefinder.calcite.internal.exec.bridge.RowOperator;
import dev.rangefinder.calcite.internal.exec.bridge.Sieve;
import dev.rangefinder.calcite.internal.exec.geometry.PreparedShape;
import dev.rangefinder.calcite.internal.exec.spill.RowSource;
import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.Plans;
import dev.rangefinder.calcite.internal.plan.SpatialTests;
import dev.rangefinder.calcite.internal.rex.Constants;
import dev.rangefinder.calcite.internal.rex.SpatialCall;
import dev.rangefinder.internal.toolkit.region.Geometries;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.calcite.adapter.enumerable.EnumerableFilter;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * A filter whose conjuncts guard each other: one that throws counts only if no other removes the
 * row. It also prepares each constant geometry once.
 */
public final class EnumerableGuardedFilter extends Filter implements RowOperator {
  /** Makes a filter of an Enumerable input. */
  public EnumerableGuardedFilter(RelTraitSet traits, RelNode input, RexNode condition) {
    super(input.getCluster(), traits, input, condition);
  }

  /** This filter of an Enumerable input, or Calcite's if that will do. */
  public static Filter ifNeeded(RelNode input, RexNode condition) {
    Filter plain = EnumerableFilter.create(input, condition);
    return isNeededFor(plain)
        ? new EnumerableGuardedFilter(plain.getTraitSet(), input, condition)
        : plain;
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
  public PerExecution<OperatorInput> rows(OperatorCode code) {
    PerExecution<OperatorInput> rows = code.input(0, false);
    PerExecution<Predicate<Object[]>> predicate =
        new PredicateCompiler(code, getCluster().getRexBuilder(), input.getRowType())
            .allOf(conjuncts());
    List<PerExecution<Sieve>> windows =
        conjuncts().stream()
            .flatMap(
                each -> SpatialTests.indexable(each).flatMap(test -> sieve(test, code)).stream())
            .toList();
    return given ->
        (parameters, sieves) -> {
          List<Sieve> all = new ArrayList<>(sieves);
          windows.forEach(window -> all.add(window.bind(given)));
          return new Passing(predicate.bind(given), rows.bind(given).open(parameters, all));
        };
  }

  /** The sieve of a test between a field and a constant. */
  private Optional<PerExecution<Sieve>> sieve(SpatialCall test, OperatorCode code) {
    boolean isFieldFirst = test.left() instanceof RexInputRef;
    double distance = test.distance() == null ? 0 : Constants.number(test.distance()).orElse(-1);
    if (!((isFieldFirst ? test.left() : test.right()) instanceof RexInputRef field)
        || !((isFieldFirst ? test.right() : test.left()) instanceof RexLiteral literal)
        || !(literal.getValue() instanceof Geometry shape)
        || !Geometries.isLocated(shape)
        || distance < 0) {
      return Optional.empty();
    }
    PerExecution<RowFunction> window = code.function(literal, input.getRowType());
    return Optional.of(
        given -> {
          Envelope box =
              ((Geometry) requireNonNull(window.bind(given).apply(new Object[0])))
                  .getEnvelopeInternal();
          box.expandBy(PreparedShape.beyond(box, distance));
          return new Sieve(field.getIndex(), box::intersects);
        });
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
          return DeferredErrors.marked(row, e);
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
