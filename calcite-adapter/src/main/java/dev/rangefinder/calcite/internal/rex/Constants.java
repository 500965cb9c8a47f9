package dev.rangefinder.calcite.internal.rex;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.Multimaps;
import dev.rangefinder.calcite.internal.function.FunctionOperators;
import dev.rangefinder.calcite.internal.function.SpatialFunctions;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.runtime.SpatialTypeFunctions;
import org.apache.calcite.schema.impl.ScalarFunctionImpl;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.apache.calcite.util.DateString;
import org.apache.calcite.util.NlsString;
import org.apache.calcite.util.TimeString;
import org.apache.calcite.util.TimestampString;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * Evaluates literals and Calcite's spatial functions of them, without compiling Java. A value is
 * the one that execution would give. NULL, and an expression that would fail, have none.
 */
public final class Constants {
  /** Where both have a function, ours is the quicker. */
  private static final List<Class<?>> LIBRARIES =
      List.of(SpatialFunctions.class, SpatialTypeFunctions.class);

  private static final ImmutableListMultimap<String, Method> SPATIAL_FUNCTIONS =
      Multimaps.index(
          LIBRARIES.stream()
              .flatMap(library -> Arrays.stream(library.getMethods()))
              .filter(method -> Modifier.isStatic(method.getModifiers()))
              .toList(),
          FunctionOperators::sqlName);

  private Constants() {}

  /** Returns the value of a constant geometry. */
  public static Optional<Geometry> geometry(RexNode node) {
    return value(node) instanceof Geometry shape ? Optional.of(shape) : Optional.empty();
  }

  /** Returns the value of a constant number. */
  public static OptionalDouble number(RexNode node) {
    return value(node) instanceof BigDecimal number
        ? OptionalDouble.of(number.doubleValue())
        : OptionalDouble.empty();
  }

  /** Whether a call is of a function in Calcite's spatial library, or in the plugin's. */
  public static boolean isSpatialBuiltIn(RexCall call) {
    return call.getOperator() instanceof SqlUserDefinedFunction function
        && function.getFunction() instanceof ScalarFunctionImpl scalar
        && LIBRARIES.contains(scalar.method.getDeclaringClass());
  }

  private static @Nullable Object value(RexNode node) {
    if (node instanceof RexLiteral literal) {
      return normalize(literal.getValue(), literal.getType());
    }
    if (!(node instanceof RexCall call)) {
      return null;
    }
    if (call.isA(SqlKind.CAST)) {
      return cast(value(call.getOperands().get(0)), call.getType());
    }
    if (call.isA(SqlKind.MINUS_PREFIX)) {
      return value(call.getOperands().get(0)) instanceof BigDecimal number ? number.negate() : null;
    }
    if (!isSpatialBuiltIn(call)) {
      return null;
    }
    List<@Nullable Object> arguments = new ArrayList<>();
    call.getOperands().forEach(operand -> arguments.add(value(operand)));
    return callSpatial(call.getOperator().getName(), arguments);
  }

  /**
   * Puts a value from a literal, a search argument or a function in the form that regions use:
   * numbers and times as {@link BigDecimal}, and text as {@link String}.
   */
  public static @Nullable Object normalize(@Nullable Object value, RelDataType type) {
    if (value instanceof Number number && type.getSqlTypeName() == SqlTypeName.REAL) {
      return normalize((double) number.floatValue());
    }
    if (value instanceof Calendar calendar) {
      long millis = calendar.getTimeInMillis();
      return BigDecimal.valueOf(
          type.getSqlTypeName() == SqlTypeName.DATE
              ? Math.floorDiv(millis, Duration.ofDays(1).toMillis())
              : millis);
    }
    return normalize(value);
  }

  private static @Nullable Object normalize(@Nullable Object value) {
    if (value instanceof NlsString text) {
      return text.getValue();
    } else if (value instanceof DateString date) {
      return BigDecimal.valueOf(date.getDaysSinceEpoch());
    } else if (value instanceof TimeString time) {
      return BigDecimal.valueOf(time.getMillisOfDay());
    } else if (value instanceof TimestampString timestamp) {
      return BigDecimal.valueOf(timestamp.getMillisSinceEpoch());
    } else if (value instanceof Number number && !(value instanceof BigDecimal)) {
      return Double.isFinite(number.doubleValue()) ? new BigDecimal(number.toString()) : null;
    }
    return value;
  }

  /** Returns a value as another type, if the cast plainly leaves it as it is. */
  private static @Nullable Object cast(@Nullable Object value, RelDataType type) {
    boolean unchanged =
        switch (type.getSqlTypeName()) {
          case GEOMETRY -> value instanceof Geometry;
          case DOUBLE, FLOAT -> value instanceof BigDecimal;
          case DECIMAL ->
              value instanceof BigDecimal number
                  && number.scale() <= type.getScale()
                  && number.precision() - number.scale() <= type.getPrecision() - type.getScale();
          case VARCHAR ->
              value instanceof String && type.getPrecision() == RelDataType.PRECISION_NOT_SPECIFIED;
          default -> false;
        };
    return unchanged ? value : null;
  }

  /** The methods of Calcite's spatial library that have a name, in any case. */
  public static List<Method> spatialFunctions(String name) {
    return SPATIAL_FUNCTIONS.get(Ascii.toUpperCase(name));
  }

  /** Calls the spatial function of a name, and returns null if there is none or it fails. */
  public static @Nullable Object callSpatial(String name, List<@Nullable Object> arguments) {
    for (Method method : spatialFunctions(name)) {
      Object[] converted = convert(arguments, method.getParameterTypes());
      if (converted != null) {
        try {
          return normalize(method.invoke(null, converted));
        } catch (ReflectiveOperationException e) {
          // Execution reports the fault, if it gets that far.
          return null;
        }
      }
    }
    return null;
  }

  private static Object @Nullable [] convert(List<@Nullable Object> arguments, Class<?>[] types) {
    if (types.length != arguments.size()) {
      return null;
    }
    Object[] converted = new Object[types.length];
    for (int i = 0; i < types.length; i++) {
      Object argument = arguments.get(i);
      if (argument instanceof BigDecimal number && types[i] == double.class) {
        converted[i] = number.doubleValue();
      } else if (argument instanceof BigDecimal number && types[i] == int.class) {
        converted[i] = number.intValue();
      } else if (argument != null && types[i].isInstance(argument)) {
        // Some functions change their argument, which may be a literal of the plan.
        converted[i] = argument instanceof Geometry shape ? shape.copy() : argument;
      } else {
        return null;
      }
    }
    return converted;
  }
}
