package dev.rangefinder.calcite.internal.exec;

import dev.rangefinder.calcite.internal.exec.geometry.PreparedPredicates;
import dev.rangefinder.calcite.internal.exec.geometry.Shape;
import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.predicate.SpatialCall;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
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
final class RowConditions {
  /** Each operand is a class to compile, so a longer junction is compiled as Calcite would. */
  private static final int MOST_GUARDED_OPERANDS = 8;

  private final OperatorCode code;
  private final RexBuilder rexBuilder;
  private final RelDataType rowType;

  RowConditions(OperatorCode code, RexBuilder rexBuilder, RelDataType rowType) {
    this.code = code;
    this.rexBuilder = rexBuilder;
    this.rowType = rowType;
  }

  /** Holds where every conjunct is TRUE. */
  Bound<Predicate<Object[]>> allOf(List<RexNode> conjuncts) {
    return conjuncts.isEmpty() ? given -> row -> true : junction(conjuncts, true, true);
  }

  /** Holds where the condition has the wanted value, and so never where it is UNKNOWN. */
  private Bound<Predicate<Object[]>> is(RexNode condition, boolean wanted) {
    SpatialCall test = SpatialTests.test(condition).orElse(null);
    if (test != null) {
      return spatial(test, wanted);
    }
    if (!SpatialTests.hasTest(condition) && !isGuarded(condition)) {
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
  private Bound<Predicate<Object[]>> junction(
      List<RexNode> operands, boolean isAnd, boolean wanted) {
    List<Bound<Predicate<Object[]>>> parts = new ArrayList<>();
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
            fault = Doubts.either(fault, e);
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

  private Bound<Predicate<Object[]>> compiled(RexNode condition, boolean wanted) {
    Bound<RowFunction> compiled = code.function(condition, rowType);
    return given -> {
      RowFunction function = compiled.bind(given);
      return row -> function.apply(row) instanceof Boolean value && value == wanted;
    };
  }

  private Bound<Predicate<Object[]>> spatial(SpatialCall test, boolean wanted) {
    Bound<ShapeReader> firsts = shapes(test.left());
    Bound<ShapeReader> seconds = shapes(test.right());
    Bound<RowFunction> distances = code.distance(test.distance(), rowType);
    return given -> {
      ShapeReader first = firsts.bind(given);
      ShapeReader second = seconds.bind(given);
      RowFunction distance = distances.bind(given);
      return row -> {
        Shape a = first.read(row);
        Shape b = second.read(row);
        return a != null
            && b != null
            && distance.apply(row) instanceof Number number
            && PreparedPredicates.test(test.predicate(), a, b, number.doubleValue()) == wanted;
      };
    };
  }

  private Bound<ShapeReader> shapes(RexNode geometry) {
    Bound<RowFunction> function = code.function(geometry, rowType);
    boolean isConstant = RelOptUtil.InputFinder.bits(geometry).isEmpty();
    return given -> new ShapeReader(function.bind(given), isConstant);
  }

  /** Keeps the last shape, so that a constant or repeated geometry is prepared once. */
  private static final class ShapeReader {
    private final RowFunction function;
    private final boolean isConstant;
    private @Nullable Shape last;

    ShapeReader(RowFunction function, boolean isConstant) {
      this.function = function;
      this.isConstant = isConstant;
    }

    @SuppressWarnings("ReferenceEquality") // Comparing coordinates would cost what it saves.
    @Nullable Shape read(Object[] row) {
      if (last != null && isConstant) {
        return last;
      }
      if (!(function.apply(row) instanceof Geometry geometry)) {
        return null;
      }
      if (last == null || last.geometry() != geometry) {
        last = new Shape(geometry);
      }
      return last;
    }
  }
}
