package dev.rangefinder.calcite.internal.key;

import dev.rangefinder.calcite.internal.function.FunctionOperators;
import dev.rangefinder.calcite.internal.plan.SpatialTests;
import dev.rangefinder.calcite.internal.rex.Constants;
import dev.rangefinder.calcite.internal.rex.SpatialPredicate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.calcite.avatica.util.DateTimeUtils;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.jspecify.annotations.Nullable;

/**
 * An expression that is {@code scale * m + offset}, give or take an error, where m is a distance or
 * a difference of two operands, or the difference's absolute value.
 *
 * @param rounding the relative error of its arithmetic
 * @param limit the greatest m at which no whole number in it overflows
 */
public record ScaledMeasure(
    JoinKey.Measure measure,
    RexNode first,
    RexNode second,
    boolean isAbsolute,
    double scale,
    double offset,
    double error,
    double rounding,
    double limit) {
  /** Several times the error of a few steps of arithmetic on doubles, and on floats. */
  private static final double DOUBLE_ROUNDING = 1e-14;

  private static final double FLOAT_ROUNDING = 1e-6;

  private static final Map<SqlTypeName, Long> GREATEST =
      Map.of(
          SqlTypeName.TINYINT, (long) Byte.MAX_VALUE,
          SqlTypeName.SMALLINT, (long) Short.MAX_VALUE,
          SqlTypeName.INTEGER, (long) Integer.MAX_VALUE,
          SqlTypeName.BIGINT, Long.MAX_VALUE);

  /** Reads an expression, if it has this form. */
  public static Optional<ScaledMeasure> of(RexNode node) {
    if (!(node instanceof RexCall call) || !(isNumber(call) || isDuration(call))) {
      return Optional.empty();
    }
    return core(call)
        .or(() -> step(call))
        .map(found -> found.computedAs(call))
        .filter(found -> found.scale != 0 && Double.isFinite(found.scale + found.error));
  }

  /** Whether two values are compared as the numbers that Calcite keeps them as. */
  static boolean areOnOneScale(RexNode first, RexNode second) {
    return (isNumber(first) && isNumber(second))
        || (isDuration(first) && isDuration(second))
        || (SqlTypeUtil.isDatetime(first.getType())
            && typeOf(first) == typeOf(second)
            && !typeOf(first).getName().endsWith("TZ"));
  }

  /** The first operand less the second, as a comparison of the two sees it. */
  static ScaledMeasure between(JoinKey.Measure measure, RexNode first, RexNode second) {
    double rounding = Math.max(roundingOf(first), roundingOf(second));
    return new ScaledMeasure(
        measure, first, second, false, 1, 0, 0, rounding, Double.POSITIVE_INFINITY);
  }

  /** Whether it is a distance that puts pairs in the same order as the true one. */
  public boolean keepsOrderOfDistance() {
    return isDistance() && error == 0 && rounding == DOUBLE_ROUNDING;
  }

  private boolean isDistance() {
    return measure != JoinKey.Measure.DIFFERENCE && scale > 0 && Double.isInfinite(limit);
  }

  /** The keys of its being at most a bound, or with {@code isAtLeast} at least that bound. */
  List<JoinKey> keys(@Nullable RexNode bound, boolean isAtLeast) {
    ScaledMeasure rising = isAtLeast ? times(-1) : this;
    double size = Math.abs(scale);
    Reach reach =
        new Reach(
            (isAtLeast ? -1 : 1) / size,
            (error - rising.offset) / size,
            bound == null ? rounding : Math.max(rounding, roundingOf(bound)),
            limit);
    SpatialPredicate within = SpatialPredicate.WITHIN_DISTANCE;
    JoinKey forwards = new JoinKey(measure, within, first, second, bound, reach, false);
    JoinKey backwards = new JoinKey(measure, within, second, first, bound, reach, false);
    if (measure != JoinKey.Measure.DIFFERENCE) {
      return rising.isDistance() ? List.of(forwards) : List.of();
    } else if (isAbsolute) {
      return rising.scale > 0 ? List.of(forwards, backwards) : List.of();
    }
    return List.of(rising.scale > 0 ? forwards : backwards);
  }

  private static Optional<ScaledMeasure> core(RexCall call) {
    if (call.getOperands().size() != 2) {
      return Optional.empty();
    }
    RexNode first = call.getOperands().get(0);
    RexNode second = call.getOperands().get(1);
    if (Constants.isSpatialBuiltIn(call)) {
      boolean isOnSphere = FunctionOperators.isDistanceSphere(call);
      JoinKey.Measure measure = isOnSphere ? JoinKey.Measure.SPHERE : JoinKey.Measure.PLANE;
      return Optional.of(between(measure, first, second))
          .filter(any -> isOnSphere || call.getOperator().getName().equalsIgnoreCase("ST_Distance"))
          .filter(any -> SpatialTests.isGeometry(first) && SpatialTests.isGeometry(second));
    } else if (!signOf(call).equals("-")
        || !areOnOneScale(first, second)
        || Constants.number(first).isPresent()
        || Constants.number(second).isPresent()) {
      return Optional.empty();
    }
    // A DATE is kept in days, and the time between two in milliseconds.
    double unit = typeOf(first) == SqlTypeName.DATE ? DateTimeUtils.MILLIS_PER_DAY : 1;
    return Optional.of(between(JoinKey.Measure.DIFFERENCE, first, second).times(unit))
        .filter(any -> isDuration(call) || isNumber(first));
  }

  /** Reads arithmetic between such an expression and a constant, or a function of one alone. */
  private static Optional<ScaledMeasure> step(RexCall call) {
    List<RexNode> operands = call.getOperands();
    if (operands.isEmpty()) {
      return Optional.empty();
    } else if (call.isA(SqlKind.REINTERPRET)) {
      return of(operands.get(0)).filter(any -> isDuration(operands.get(0)) && isWhole(call));
    } else if (operands.size() == 1) {
      return of(operands.get(0)).flatMap(inner -> inner.under(call));
    }
    boolean startsWithConstant = Constants.number(operands.get(0)).isPresent();
    OptionalDouble constant = Constants.number(operands.get(startsWithConstant ? 0 : 1));
    if (operands.size() != 2 || constant.isEmpty()) {
      return Optional.empty();
    }
    double value = constant.getAsDouble();
    return of(operands.get(startsWithConstant ? 1 : 0))
        .map(
            inner ->
                switch (signOf(call)) {
                  case "+" -> inner.plus(value);
                  case "-" -> startsWithConstant ? inner.times(-1).plus(value) : inner.plus(-value);
                  case "*" -> inner.times(value);
                  case "/", "/INT" -> startsWithConstant ? null : inner.times(1 / value).cut(call);
                  default -> null;
                });
  }

  private Optional<ScaledMeasure> under(RexCall call) {
    if (call.isA(SqlKind.CAST) && isNumber(call) && isNumber(call.getOperands().get(0))) {
      return Optional.of(cut(call));
    } else if (signOf(call).equals("ABS") && offset == 0) {
      return Optional.of(
          new ScaledMeasure(
              measure, first, second, true, Math.abs(scale), 0, error, rounding, limit));
    }
    return signOf(call).equals("-") ? Optional.of(times(-1)) : Optional.empty();
  }

  private ScaledMeasure times(double factor) {
    return with(scale * factor, offset * factor, error * Math.abs(factor));
  }

  private ScaledMeasure plus(double term) {
    return with(scale, offset + term, error);
  }

  /** Allows for the digits that a result's type has no room for. */
  private ScaledMeasure cut(RexCall result) {
    double lastDigit = isDuration(result) ? 1 : Math.pow(10, -result.getType().getScale());
    boolean isCut = !SqlTypeUtil.isApproximateNumeric(result.getType());
    return isCut ? with(scale, offset, error + lastDigit) : this;
  }

  private ScaledMeasure with(double newScale, double newOffset, double newError) {
    return new ScaledMeasure(
        measure, first, second, isAbsolute, newScale, newOffset, newError, rounding, limit);
  }

  /** Allows for the rounding and the overflow of a call's type. */
  private ScaledMeasure computedAs(RexCall call) {
    double worst = Math.max(rounding, roundingOf(call));
    double newError = error + worst * Math.abs(offset);
    Long greatest = GREATEST.get(isDuration(call) ? SqlTypeName.BIGINT : typeOf(call));
    double room =
        greatest == null
            ? limit
            : (greatest * (1 - worst) - Math.abs(offset) - newError) / Math.abs(scale);
    ScaledMeasure computed =
        new ScaledMeasure(
            measure,
            first,
            second,
            isAbsolute,
            scale,
            offset,
            newError,
            worst,
            Math.min(limit, room));
    return SqlTypeUtil.isDecimal(call.getType()) ? computed.cut(call) : computed;
  }

  /** Checked arithmetic has operators of its own, with the same signs. */
  private static String signOf(RexCall call) {
    return call.getOperator() instanceof SqlUserDefinedFunction ? "" : call.getOperator().getName();
  }

  private static double roundingOf(RexNode node) {
    return typeOf(node) == SqlTypeName.REAL ? FLOAT_ROUNDING : DOUBLE_ROUNDING;
  }

  private static boolean isWhole(RexNode node) {
    return GREATEST.containsKey(typeOf(node));
  }

  private static boolean isNumber(RexNode node) {
    return isWhole(node)
        || SqlTypeUtil.isDecimal(node.getType())
        || SqlTypeUtil.isApproximateNumeric(node.getType());
  }

  private static boolean isDuration(RexNode node) {
    return SqlTypeName.DAY_INTERVAL_TYPES.contains(typeOf(node));
  }

  private static SqlTypeName typeOf(RexNode node) {
    return node.getType().getSqlTypeName();
  }
}
