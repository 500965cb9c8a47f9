package dev.rangefinder.calcite.internal.plan;

import com.google.common.base.Ascii;
import com.google.common.collect.Comparators;
import dev.rangefinder.calcite.internal.rex.Constants;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.linq4j.function.NonDeterministic;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.schema.impl.ReflectiveFunctionBase;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.apache.calcite.util.NlsString;

/**
 * What can go wrong if an expression runs on other rows than those that it was written for, from
 * least to most. Whatever is not known to be safe is taken to throw.
 */
public enum Hazard {
  /** It gives one value for a row, and never throws. */
  NONE,
  /** It throws only on an odd geometry, such as a polygon that crosses itself. */
  ODD_SHAPE,
  /** It may throw, as a division or a cast from text does. */
  THROWS,
  /** Its value depends on where it runs, as that of {@code RAND()} or a window function does. */
  PINNED;

  private static final Set<SqlKind> SAFE_KINDS =
      EnumSet.of(
          SqlKind.AND,
          SqlKind.OR,
          SqlKind.NOT,
          SqlKind.CASE,
          SqlKind.COALESCE,
          SqlKind.SEARCH,
          SqlKind.IS_NULL,
          SqlKind.IS_NOT_NULL,
          SqlKind.IS_TRUE,
          SqlKind.IS_NOT_TRUE,
          SqlKind.IS_FALSE,
          SqlKind.IS_NOT_FALSE,
          SqlKind.EXTRACT,
          SqlKind.FLOOR,
          SqlKind.CEIL);
  private static final Set<SqlKind> UNCHECKED_ARITHMETIC =
      EnumSet.of(SqlKind.PLUS, SqlKind.MINUS, SqlKind.TIMES, SqlKind.MINUS_PREFIX);
  private static final Set<String> SAFE_FUNCTIONS =
      Set.of(
          "UPPER",
          "LOWER",
          "INITCAP",
          "LTRIM",
          "RTRIM",
          "REPLACE",
          "CHAR_LENGTH",
          "CONCAT",
          "||",
          "ABS",
          "SIGN",
          "SIN",
          "COS",
          "RADIANS",
          "DEGREES");
  private static final Set<String> SAFE_SPATIAL_FUNCTIONS =
      Set.of("ST_POINT", "ST_MAKEPOINT", "ST_MAKEENVELOPE", "ST_ISVALID", "ST_ISEMPTY");

  /** Other spatial tests refuse a collection of geometries. */
  private static final Set<String> FOR_ANY_SHAPE =
      Set.of(
          "ST_INTERSECTS",
          "ST_ENVELOPESINTERSECT",
          "ST_DWITHIN",
          "ST_DISTANCE",
          "ST_DISTANCESPHERE");

  /** The worst hazard of an expression's parts. */
  public static Hazard of(RexNode expression) {
    if (expression instanceof RexOver || expression instanceof RexSubQuery) {
      return PINNED;
    } else if (expression instanceof RexFieldAccess access) {
      return of(access.getReferenceExpr());
    }
    return expression instanceof RexCall call
        ? Comparators.max(ofOperator(call), of(call.getOperands()))
        : NONE;
  }

  /** The worst hazard of some expressions. */
  public static Hazard of(List<RexNode> expressions) {
    Hazard worst = NONE;
    for (RexNode expression : expressions) {
      worst = Comparators.max(worst, of(expression));
    }
    return worst;
  }

  /** The worst hazard of the conditions in a plan. */
  public static Hazard ofConditions(RelNode plan) {
    return of(
        Plans.nodes(plan).stream()
            .filter(node -> node instanceof Filter || node instanceof Join)
            .flatMap(node -> Plans.expressions(node).stream())
            .toList());
  }

  /** Whether an expression is safe, but for spatial functions that take any valid geometry. */
  public static boolean isSafeOnValidShapes(RexNode expression) {
    return of(expression).isAtMost(ODD_SHAPE)
        && !Plans.anyPart(
            expression,
            part ->
                part instanceof RexCall call
                    && mayThrow(call)
                    && !FOR_ANY_SHAPE.contains(Ascii.toUpperCase(call.getOperator().getName())));
  }

  /** Whether a call, leaving its operands aside, may throw. */
  public static boolean mayThrow(RexCall call) {
    Hazard own = ofOperator(call);
    return own == ODD_SHAPE || own == THROWS;
  }

  /** Whether a call, leaving its operands aside, may throw on ordinary values or is random. */
  public static boolean throwsOrVaries(RexCall call) {
    return !(call instanceof RexSubQuery || call instanceof RexOver)
        && !ofOperator(call).isAtMost(ODD_SHAPE);
  }

  /** Whether a part of an expression may give another value each time that it runs. */
  public static boolean isRandom(RexNode expression) {
    return Plans.anyPart(expression, part -> part instanceof RexCall call && varies(call));
  }

  /** Whether this hazard is no worse than another. */
  public boolean isAtMost(Hazard other) {
    return compareTo(other) <= 0;
  }

  private static Hazard ofOperator(RexCall call) {
    String name = Ascii.toUpperCase(call.getOperator().getName());
    if (varies(call)) {
      return PINNED;
    } else if (Constants.isSpatialBuiltIn(call)) {
      boolean takesShape = SpatialTests.isGeometry(call.getOperands().get(0));
      if (SAFE_SPATIAL_FUNCTIONS.contains(name)) {
        return NONE;
      }
      return takesShape || Constants.geometry(call).isPresent() ? ODD_SHAPE : THROWS;
    } else if (call.getOperator() instanceof SqlUserDefinedFunction) {
      return THROWS;
    }
    boolean isSafeFunction =
        switch (name) {
          case "SUBSTRING" ->
              call.getOperands().size() == 2
                  || Constants.number(call.getOperands().get(2)).orElse(-1) >= 0;
          case "TRIM" ->
              call.getOperands().get(1) instanceof RexLiteral pad
                  && pad.getValue() instanceof NlsString text
                  && text.getValue().length() == 1;
          case "POSITION" -> call.getOperands().size() == 2;
          default -> SAFE_FUNCTIONS.contains(name);
        };
    return isSafeFunction || isSafe(call) ? NONE : THROWS;
  }

  private static boolean varies(RexCall call) {
    SqlOperator operator = call.getOperator();
    if (operator instanceof SqlUserDefinedFunction function) {
      // Calcite calls every user's function deterministic. One without arguments hardly is.
      return call.getOperands().isEmpty()
          || !operator.isDeterministic()
          || (function.getFunction() instanceof ReflectiveFunctionBase reflective
              && reflective.method.isAnnotationPresent(NonDeterministic.class));
    }
    // CURRENT_DATE and its like are dynamic too, but keep one value for a whole statement.
    return !operator.isDeterministic()
        || (operator.isDynamicFunction() && SqlTypeUtil.isNumeric(call.getType()));
  }

  private static boolean isSafe(RexCall call) {
    List<RexNode> operands = call.getOperands();
    // Values of no fixed type may turn out not to compare, and decimals may overflow.
    if (operands.stream().anyMatch(part -> part.getType().getSqlTypeName() == SqlTypeName.ANY)) {
      return call.isA(SqlKind.IS_NULL) || call.isA(SqlKind.IS_NOT_NULL);
    }
    boolean isDecimal = SqlTypeUtil.isDecimal(call.getType());
    return switch (call.getKind()) {
      case CAST -> isWidening(operands.get(0).getType(), call.getType()) || isToText(call);
      case LIKE -> operands.size() == 2 && operands.get(1) instanceof RexLiteral;
      case DIVIDE, MOD -> !isDecimal && Constants.number(operands.get(1)).orElse(0) > 0;
      default ->
          call.isA(SAFE_KINDS)
              || call.isA(SqlKind.BINARY_COMPARISON)
              || (call.isA(UNCHECKED_ARITHMETIC) && !isDecimal)
              || (operands.isEmpty() && SqlTypeUtil.isDatetime(call.getType()));
    };
  }

  private static boolean isToText(RexCall cast) {
    RelDataType from = cast.getOperands().get(0).getType();
    return SqlTypeUtil.isCharacter(cast.getType())
        && (SqlTypeUtil.isCharacter(from) || SqlTypeUtil.isIntType(from))
        && (cast.getType().isNullable() || !from.isNullable());
  }

  /** Whether every value of one type is a value of another, or at worst is rounded to one. */
  private static boolean isWidening(RelDataType from, RelDataType to) {
    if (from.isNullable() && !to.isNullable()) {
      return false;
    } else if (SqlTypeUtil.isExactNumeric(from) && SqlTypeUtil.isDecimal(to)) {
      return to.getScale() >= from.getScale()
          && to.getPrecision() - to.getScale() >= from.getPrecision() - from.getScale();
    } else if (SqlTypeUtil.isCharacter(from) && SqlTypeUtil.isCharacter(to)) {
      return to.getSqlTypeName() == SqlTypeName.VARCHAR
          && SqlTypeUtil.comparePrecision(to.getPrecision(), from.getPrecision()) >= 0;
    } else if (SqlTypeName.INT_TYPES.contains(from.getSqlTypeName())
        && SqlTypeName.INT_TYPES.contains(to.getSqlTypeName())) {
      return to.getPrecision() >= from.getPrecision();
    }
    return (SqlTypeUtil.isNumeric(from) && to.getSqlTypeName() == SqlTypeName.DOUBLE)
        || from.toString().equals(to.toString());
  }
}
