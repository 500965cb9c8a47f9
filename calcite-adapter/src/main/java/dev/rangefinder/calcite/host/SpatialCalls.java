package dev.rangefinder.calcite.host;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.calcite.internal.rex.Constants;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.impl.ScalarFunctionImpl;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.locationtech.jts.geom.Geometry;

/** Makes calls of Calcite's spatial functions, for an engine that has not loaded that library. */
public final class SpatialCalls {
  private static final Map<Method, SqlOperator> OPERATORS = new ConcurrentHashMap<>();

  private SpatialCalls() {}

  /** Returns a call, or nothing if Calcite has no function of that name for such operands. */
  public static Optional<RexNode> of(
      RexBuilder builder, RelDataType type, String name, List<RexNode> operands) {
    return Constants.spatialFunctions(name).stream()
        .filter(method -> accepts(method.getParameterTypes(), operands))
        .findFirst()
        .map(method -> OPERATORS.computeIfAbsent(method, SpatialCalls::operator))
        .map(operator -> builder.makeCall(type, operator, operands));
  }

  private static boolean accepts(Class<?>[] parameters, List<RexNode> operands) {
    return parameters.length == operands.size()
        && IntStream.range(0, parameters.length)
            .allMatch(i -> accepts(parameters[i], operands.get(i).getType()));
  }

  private static boolean accepts(Class<?> parameter, RelDataType type) {
    if (Geometry.class.isAssignableFrom(parameter)) {
      return type.getSqlTypeName() == SqlTypeName.GEOMETRY;
    } else if (parameter == String.class) {
      return SqlTypeUtil.isCharacter(type);
    } else if (parameter == int.class) {
      return SqlTypeUtil.isIntType(type);
    }
    return (parameter == double.class || Number.class.isAssignableFrom(parameter))
        && SqlTypeUtil.isNumeric(type);
  }

  private static SqlOperator operator(Method method) {
    return new SqlUserDefinedFunction(
        new SqlIdentifier(method.getName(), SqlParserPos.ZERO),
        SqlKind.OTHER_FUNCTION,
        binding -> binding.getTypeFactory().createJavaType(method.getReturnType()),
        (binding, returned, operands) -> {},
        null,
        requireNonNull(ScalarFunctionImpl.create(method)));
  }
}
