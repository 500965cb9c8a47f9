package dev.rangefinder.calcite.internal.exec.bridge;

import dev.rangefinder.calcite.internal.exec.geometry.PreparedPredicates;
import dev.rangefinder.calcite.internal.exec.geometry.PreparedShape;
import dev.rangefinder.calcite.internal.key.JoinKey;
import dev.rangefinder.calcite.internal.key.JoinKeys;
import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.SpatialTests;
import dev.rangefinder.calcite.internal.rex.SpatialCall;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * Turns conditions into predicates on rows. Spatial tests run on prepared shapes, and all else is
 * compiled by Calcite.
 */
public final class PredicateCompiler {
  /** Each operand is a class to compile, so a longer junction is compiled as Calcite would. */
  private static final int MOST_GUARDED_OPERANDS = 8;

  private final OperatorCode code;
  private final RexBuilder rexBuilder;
  private final RelDataType rowType;

  public PredicateCompiler(OperatorCode code, RexBuilder rexBuilder, RelDataType rowType) {
    this.code = code;
    this.rexBuilder = rexBuilder;
    this.rowType = rowType;
  }

  /** Holds where every conjunct is TRUE. */
  public PerExecution<Predicate<Object[]>> allOf(List<RexNode> conjuncts) {
    return conjuncts.isEmpty() ? given -> row -> true : junction(conjuncts, true, true);
  }

  /** Holds where the condition has the wanted value, and so never where it is UNKNOWN. */
  private PerExecution<Predicate<Object[]>> is(RexNode condition, boolean wanted) {
    SpatialCall test = SpatialTests.test(condition).orElse(null);
    if (test != null) {
      return spatial(test, wanted);
    }
    JoinKey onSphere = JoinKeys.sphereTest(condition).orElse(null);
    if (onSphere != null) {
      return onSphere(onSphere, wanted);
    }
    boolean isLogical = condition.isA(Set.of(SqlKind.AND, SqlKind.OR, SqlKind.NOT));
    if (!isLogical || (!SpatialTests.hasTest(condition) && !isGuarded(condition))) {
      return compiled(condition, wanted);
    }
    List<RexNode> operands = ((RexCall) condition).getOperands();
    return condition.isA(SqlKind.NOT)
        ? is(operands.get(0), !wanted)
        : junction(operands, condition.isA(SqlKind.AND), wanted);
  }

  /**
   * An operand that throws counts only if no other decides the outcome, so their order is free. The
   * safe ones are compiled as one and run first, and the spatial tests run last.
   */
  private PerExecution<Predicate<Object[]>> junction(
      List<RexNode> operands, boolean isAnd, boolean wanted) {
    List<PerExecution<Predicate<Object[]>>> parts = new ArrayList<>();
    List<RexNode> safe = operands.stream().filter(part -> Hazard.of(part) == Hazard.NONE).toList();
    if (!safe.isEmpty()) {
      RexNode whole =
          isAnd
              ? RexUtil.composeConjunction(rexBuilder, safe)
              : RexUtil.composeDisjunction(rexBuilder, safe);
      parts.add(compiled(whole, wanted));
    }
    operands.stream()
        .filter(part -> Hazard.of(part) != Hazard.NONE)
        .sorted(Comparator.comparing(SpatialTests::hasTest))
        .forEach(part -> parts.add(is(part, wanted)));
    boolean needsAll = isAnd == wanted;
    return given -> {
      List<Predicate<Object[]>> predicates = new ArrayList<>();
      parts.forEach(part -> predicates.add(part.bind(given)));
      return row -> {
        RuntimeException fault = null;
        for (int i = 0; i < predicates.size(); i++) {
          try {
            if (predicates.get(i).test(row) != needsAll) {
              return !needsAll;
            }
          } catch (RuntimeException e) {
            fault = DeferredErrors.either(fault, e);
          }
        }
        if (fault != null) {
          throw fault;
        }
        return needsAll;
      };
    };
  }

  /** Whether a condition is a junction in which one operand may spare another from throwing. */
  private static boolean isGuarded(RexNode condition) {
    return (condition.isA(SqlKind.AND) || condition.isA(SqlKind.OR))
        && Hazard.of(condition) != Hazard.NONE
        && ((RexCall) condition).getOperands().size() <= MOST_GUARDED_OPERANDS;
  }

  private PerExecution<Predicate<Object[]>> compiled(RexNode condition, boolean wanted) {
    PerExecution<RowFunction> compiled = code.function(condition, rowType);
    return given -> {
      RowFunction function = compiled.bind(given);
      return row -> function.apply(row) instanceof Boolean value && value == wanted;
    };
  }

  private PerExecution<Predicate<Object[]>> spatial(SpatialCall test, boolean wanted) {
    return onShapes(
        test.left(),
        test.right(),
        test.distance(),
        (a, b, distance) -> PreparedPredicates.test(test.predicate(), a, b, distance) == wanted);
  }

  /** The distance to an empty shape is NULL. */
  private PerExecution<Predicate<Object[]>> onSphere(JoinKey test, boolean wanted) {
    return onShapes(
        test.first(),
        test.second(),
        test.bound(),
        (a, b, metres) ->
            !a.geometry().isEmpty()
                && !b.geometry().isEmpty()
                && PreparedPredicates.testOnSphere(test.predicate(), a, b, metres) == wanted);
  }

  private interface ShapeTest {
    boolean test(PreparedShape first, PreparedShape second, double distance);
  }

  private PerExecution<Predicate<Object[]>> onShapes(
      RexNode one, RexNode other, @Nullable RexNode bound, ShapeTest test) {
    PerExecution<ShapeCache> firsts = shapes(one);
    PerExecution<ShapeCache> seconds = shapes(other);
    PerExecution<RowFunction> distances = code.distance(bound, rowType);
    return given -> {
      ShapeCache first = firsts.bind(given);
      ShapeCache second = seconds.bind(given);
      RowFunction distance = distances.bind(given);
      return row -> {
        PreparedShape a = first.read(row);
        PreparedShape b = second.read(row);
        return a != null
            && b != null
            && distance.apply(row) instanceof Number number
            && test.test(a, b, number.doubleValue());
      };
    };
  }

  private PerExecution<ShapeCache> shapes(RexNode geometry) {
    PerExecution<RowFunction> function = code.function(geometry, rowType);
    boolean isConstant = RelOptUtil.InputFinder.bits(geometry).isEmpty();
    return given -> new ShapeCache(function.bind(given), isConstant);
  }

  /** Keeps the last shape, so that a constant or repeated geometry is prepared once. */
  private static final class ShapeCache {
    private final RowFunction function;
    private final boolean isConstant;
    private @Nullable PreparedShape last;

    ShapeCache(RowFunction function, boolean isConstant) {
      this.function = function;
      this.isConstant = isConstant;
    }

    @SuppressWarnings("ReferenceEquality") // Comparing coordinates would cost what it saves.
    @Nullable PreparedShape read(Object[] row) {
      if (last != null && isConstant) {
        return last;
      }
      if (!(function.apply(row) instanceof Geometry geometry)) {
        return null;
      }
      if (last == null || last.geometry() != geometry) {
        last = new PreparedShape(geometry);
      }
      return last;
    }
  }
}
