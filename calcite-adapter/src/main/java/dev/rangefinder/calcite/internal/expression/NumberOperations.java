package dev.rangefinder.calcite.internal.expression;

import com.google.common.collect.ImmutableMap;
import com.google.common.math.DoubleMath;
import com.google.common.primitives.Ints;
import dev.rangefinder.calcite.internal.table.Columns;
import dev.rangefinder.table.ColumnType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongBinaryOperator;
import org.apache.calcite.rex.RexCall;

/** Arithmetic and the functions of mathematics. Decimals are computed as doubles. */
final class NumberOperations {
  private static final ImmutableMap<String, DoubleUnaryOperator> FUNCTIONS =
      ImmutableMap.<String, DoubleUnaryOperator>builder()
          .put("SQRT", Math::sqrt)
          .put("CBRT", Math::cbrt)
          .put("EXP", Math::exp)
          .put("LN", Math::log)
          .put("LOG", Math::log)
          .put("LOG10", Math::log10)
          .put("LOG2", DoubleMath::log2)
          .put("SIN", Math::sin)
          .put("COS", Math::cos)
          .put("TAN", Math::tan)
          .put("COT", x -> 1 / Math.tan(x))
          .put("ASIN", Math::asin)
          .put("ACOS", Math::acos)
          .put("ATAN", Math::atan)
          .put("SINH", Math::sinh)
          .put("COSH", Math::cosh)
          .put("TANH", Math::tanh)
          .put("RADIANS", Math::toRadians)
          .put("DEGREES", Math::toDegrees)
          .put("ABS", Math::abs)
          .put("SIGN", Math::signum)
          .put("FLOOR", Math::floor)
          .put("CEIL", Math::ceil)
          .put("-", x -> -x)
          .put("+", x -> x)
          .buildOrThrow();

  private NumberOperations() {}

  static Optional<Operation> of(String name, RexCall call) {
    boolean isReal = Columns.typeOf(call.getType()) == ColumnType.REAL;
    DoubleUnaryOperator function = FUNCTIONS.get(name);
    if (function != null && call.getOperands().size() == 1) {
      return Optional.of(in -> typed(function.applyAsDouble(in.real(0)), isReal));
    }
    Operation operation =
        switch (name + "/" + call.getOperands().size()) {
          case "PI/0" -> in -> Math.PI;
          case "+/2" -> binary(isReal, Math::addExact, Double::sum);
          case "-/2" -> binary(isReal, Math::subtractExact, (a, b) -> a - b);
          case "*/2" -> binary(isReal, Math::multiplyExact, (a, b) -> a * b);
          case "//2", "/INT/2" -> binary(isReal, (a, b) -> a / b, (a, b) -> a / b);
          case "MOD/2", "%/2" -> binary(isReal, (a, b) -> a % b, (a, b) -> a % b);
          case "POWER/2", "POW/2" ->
              in ->
                  typed(
                      in.real(1) == 2 ? in.real(0) * in.real(0) : Math.pow(in.real(0), in.real(1)),
                      isReal);
          case "ATAN2/2" -> in -> Math.atan2(in.real(0), in.real(1));
          case "BITAND/2", "&/2" -> in -> in.whole(0) & in.whole(1);
          case "BITOR/2" -> in -> in.whole(0) | in.whole(1);
          case "ROUND/1", "ROUND/2" -> rounding(RoundingMode.HALF_UP, isReal);
          case "TRUNCATE/1", "TRUNCATE/2", "TRUNC/1", "TRUNC/2" ->
              rounding(RoundingMode.DOWN, isReal);
          default -> null;
        };
    return Optional.ofNullable(operation);
  }

  private static Operation binary(
      boolean isReal, LongBinaryOperator ofWholes, DoubleBinaryOperator ofReals) {
    return in ->
        !isReal && in.get(0) instanceof Long a && in.get(1) instanceof Long b
            ? (Object) ofWholes.applyAsLong(a, b)
            : typed(ofReals.applyAsDouble(in.real(0), in.real(1)), isReal);
  }

  private static Operation rounding(RoundingMode mode, boolean isReal) {
    return in -> typed(round(in.real(0), in.size() > 1 ? in.integer(1) : 0, mode), isReal);
  }

  /** No double has digits past the 400th place on either side. */
  static double round(double value, int decimals, RoundingMode mode) {
    return BigDecimal.valueOf(value)
        .setScale(Ints.constrainToRange(decimals, -400, 400), mode)
        .doubleValue();
  }

  /** A result that is no number passes no comparison, as a fault does. */
  private static Object typed(double value, boolean isReal) {
    return Double.isNaN(value)
        ? Operation.Fault.FAULT
        : isReal ? (Object) value : (Object) (long) value;
  }
}
