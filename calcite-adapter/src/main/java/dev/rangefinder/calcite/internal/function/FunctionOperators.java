package dev.rangefinder.calcite.internal.function;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.runtime.SpatialTypeFunctions;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.ScalarFunctionImpl;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;

/** Makes Calcite's operators of the {@link SpatialFunctions}. */
public final class FunctionOperators {
  private static final String DISTANCE_SPHERE = "ST_DISTANCESPHERE";
  private static final String TRANSFORM = "ST_TRANSFORM";

  private static final Map<String, SqlOperator> BY_NAME = operators();

  /** Generated code finds classes through Calcite's loader, which may not see the plugin. */
  private static final boolean IS_CALLABLE = isVisibleToCalcite();

  private FunctionOperators() {}

  /** The operator of {@code ST_DistanceSphere}. */
  public static SqlUserDefinedFunction distanceSphere() {
    return (SqlUserDefinedFunction) requireNonNull(BY_NAME.get(DISTANCE_SPHERE));
  }

  /** Whether an expression is a call of the plugin's {@code ST_DistanceSphere}. */
  public static boolean isDistanceSphere(RexNode node) {
    return isCallOf(node, SpatialFunctions.class, DISTANCE_SPHERE);
  }

  /** Adds {@code ST_DistanceSphere} to a schema, unless that has a function of the name. */
  public static void addTo(SchemaPlus schema) {
    if (schema.getFunctionNames().stream().noneMatch(DISTANCE_SPHERE::equalsIgnoreCase)) {
      schema.add(DISTANCE_SPHERE, distanceSphere().getFunction());
    }
  }

  /** Returns a call with the same value, of our function if that is quicker than Calcite's. */
  public static RexCall quickest(RexCall call, RexBuilder rexBuilder) {
    return isCallOf(call, SpatialTypeFunctions.class, TRANSFORM) && IS_CALLABLE
        ? (RexCall)
            rexBuilder.makeCall(
                call.getType(), requireNonNull(BY_NAME.get(TRANSFORM)), call.getOperands())
        : call;
  }

  /** The name in SQL of a spatial function's method, Calcite's or ours. */
  public static String sqlName(Method method) {
    String prefix = method.getDeclaringClass() == SpatialFunctions.class ? "ST_" : "";
    return prefix + Ascii.toUpperCase(method.getName());
  }

  private static Map<String, SqlOperator> operators() {
    CalciteSchema schema = CalciteSchema.createRootSchema(false, false);
    for (Method method : SpatialFunctions.class.getMethods()) {
      if (Modifier.isStatic(method.getModifiers())) {
        schema.plus().add(sqlName(method), ScalarFunctionImpl.create(method));
      }
    }
    CalciteCatalogReader reader =
        new CalciteCatalogReader(
            schema, List.of(), new JavaTypeFactoryImpl(), CalciteConnectionConfig.DEFAULT);
    Map<String, SqlOperator> byName = new HashMap<>();
    reader.getOperatorList().forEach(operator -> byName.put(operator.getName(), operator));
    return byName;
  }

  private static boolean isCallOf(RexNode node, Class<?> owner, String name) {
    return node instanceof RexCall call
        && call.getOperator() instanceof SqlUserDefinedFunction function
        && function.getFunction() instanceof ScalarFunctionImpl scalar
        && scalar.method.getDeclaringClass() == owner
        && sqlName(scalar.method).equals(name);
  }

  private static boolean isVisibleToCalcite() {
    try {
      ClassLoader calcite = SpatialTypeFunctions.class.getClassLoader();
      return Class.forName(SpatialFunctions.class.getName(), false, calcite)
          == SpatialFunctions.class;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }
}
