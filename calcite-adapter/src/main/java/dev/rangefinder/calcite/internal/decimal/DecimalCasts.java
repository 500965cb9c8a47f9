package dev.rangefinder.calcite.internal.decimal;

import java.math.BigDecimal;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlBasicTypeNameSpec;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql2rel.SqlRexContext;
import org.apache.calcite.sql2rel.SqlRexConvertletTable;

/**
 * Converts the casts to an unbounded decimal that Calcite's validator adds. It writes them as casts
 * to a bare DECIMAL, which would round to a whole number, as it still does where a user wrote it.
 */
public final class DecimalCasts {
  private DecimalCasts() {}

  /** Returns a table that converts those casts, and leaves the rest to another. */
  public static SqlRexConvertletTable before(SqlRexConvertletTable others) {
    return call -> isImplicit(call) ? DecimalCasts::convert : others.get(call);
  }

  /** Whether a call only makes a decimal an unbounded one. */
  public static boolean isToUnbounded(RexCall call) {
    return call.isA(SqlKind.CAST)
        && call.getType() instanceof UnboundedDecimalType
        && SqlTypeUtil.isDecimal(call.getOperands().get(0).getType());
  }

  private static boolean isImplicit(SqlCall call) {
    return call.getKind() == SqlKind.CAST
        && call.operand(1) instanceof SqlDataTypeSpec spec
        && spec.getParserPosition().equals(SqlParserPos.ZERO)
        && spec.getTypeNameSpec() instanceof SqlBasicTypeNameSpec name
        && name.getTypeName().getSimple().equals(SqlTypeName.DECIMAL.name())
        && name.getPrecision() == RelDataType.PRECISION_NOT_SPECIFIED;
  }

  private static RexNode convert(SqlRexContext context, SqlCall cast) {
    RexNode value = context.convertExpression(cast.operand(0));
    RelDataTypeFactory types = context.getTypeFactory();
    RelDataType type =
        types.createTypeWithNullability(
            DecimalTypeFactory.unbounded(types), value.getType().isNullable());
    return value instanceof RexLiteral literal && literal.getValue() instanceof BigDecimal number
        ? context.getRexBuilder().makeExactLiteral(number, type)
        : context.getRexBuilder().makeCast(type, value);
  }
}
