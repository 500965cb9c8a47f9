package dev.rangefinder.calcite.internal.expression;

import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.Primitives;
import dev.rangefinder.calcite.function.SafeToEstimate;
import dev.rangefinder.calcite.internal.table.Columns;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.schema.impl.ScalarFunctionImpl;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Calls Java methods: the functions that a user has declared safe, and Calcite's spatial ones. */
final class UserOperations {
  private static final ImmutableMap<Class<?>, UnaryOperator<Object>> CONVERSIONS =
      ImmutableMap.<Class<?>, UnaryOperator<Object>>builder()
          .put(Integer.class, value -> ((Number) value).intValue())
          .put(Long.class, value -> ((Number) value).longValue())
          .put(Float.class, value -> ((Number) value).floatValue())
          .put(Double.class, value -> ((Number) value).doubleValue())
          .put(BigDecimal.class, value -> new BigDecimal(value.toString()))
          .put(Boolean.class, value -> value)
          .put(String.class, value -> value)
          .put(Geometry.class, value -> value)
          .buildOrThrow();

  private UserOperations() {}

  /** The method of a call, if it is of a function that is written in Java. */
  static Optional<Method> methodOf(RexCall call) {
    return call.getOperator() instanceof SqlUserDefinedFunction function
            && function.getFunction() instanceof ScalarFunctionImpl scalar
        ? Optional.of(scalar.method)
        : Optional.empty();
  }

  static Optional<Operation> of(RexCall call) {
    Method method = methodOf(call).orElse(null);
    if (method == null
        || method.getParameterCount() != call.getOperands().size()
        || !(method.isAnnotationPresent(SafeToEstimate.class)
            || method.getDeclaringClass().isAnnotationPresent(SafeToEstimate.class))) {
      return Optional.empty();
    }
    try {
      return calling(
          method,
          Modifier.isStatic(method.getModifiers())
              ? null
              : method.getDeclaringClass().getConstructor().newInstance());
    } catch (ReflectiveOperationException e) {
      return Optional.empty();
    }
  }

  /** Returns the operation that calls a method, if its parameters have types that rows hold. */
  static Optional<Operation> calling(Method method, @Nullable Object target) {
    Class<?>[] types = method.getParameterTypes();
    List<UnaryOperator<Object>> conversions =
        Arrays.stream(types)
            .map(type -> CONVERSIONS.get(Primitives.wrap(type)))
            .filter(Objects::nonNull)
            .toList();
    return conversions.size() < types.length
        ? Optional.empty()
        : Optional.of(
            (Operation.Lenient)
                in -> {
                  @Nullable Object[] arguments = new Object[types.length];
                  for (int i = 0; i < types.length; i++) {
                    Object value = in.values()[i];
                    if (value instanceof Operation.Fault
                        || (value == null
                            && (types[i].isPrimitive() || types[i] == Geometry.class))) {
                      return value;
                    }
                    arguments[i] = value == null ? null : conversions.get(i).apply(value);
                  }
                  try {
                    Object result = Columns.valueOf(method.invoke(target, arguments));
                    return result instanceof Number number
                        ? (number instanceof Double
                                || number instanceof Float
                                || number instanceof BigDecimal
                            ? (Object) number.doubleValue()
                            : (Object) number.longValue())
                        : result;
                  } catch (ReflectiveOperationException e) {
                    return Operation.Fault.FAULT;
                  }
                });
  }
}
