package dev.rangefinder.calcite.internal.program;

import dev.rangefinder.calcite.internal.plan.Plans;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.impl.ReflectiveFunctionBase;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;

/**
 * Casts a DECIMAL argument where the Java method behind a function takes a {@code double}. Calcite
 * accepts {@code ST_DWithin(a, b, 0.5)}, but without the cast generates code that does not compile.
 */
public final class DoubleArguments {
  private final RexBuilder rexBuilder;

  private DoubleArguments(RexBuilder rexBuilder) {
    this.rexBuilder = rexBuilder;
  }

  /** Returns the plan with the casts added, in its sub-queries too. */
  public static RelNode cast(RelNode plan) {
    return Plans.rewriteCalls(
        plan, new DoubleArguments(plan.getCluster().getRexBuilder())::withCasts);
  }

  private RexNode withCasts(RexCall call) {
    if (!(call.getOperator() instanceof SqlUserDefinedFunction function
        && function.getFunction() instanceof ReflectiveFunctionBase reflective)) {
      return call;
    }
    Class<?>[] parameters = reflective.method.getParameterTypes();
    List<RexNode> operands = new ArrayList<>(call.getOperands());
    for (int i = 0; i < Math.min(parameters.length, operands.size()); i++) {
      if ((parameters[i] == double.class || parameters[i] == Double.class)
          && operands.get(i).getType().getSqlTypeName() == SqlTypeName.DECIMAL) {
        operands.set(i, toDouble(operands.get(i)));
      }
    }
    return operands.equals(call.getOperands()) ? call : call.clone(call.getType(), operands);
  }

  private RexNode toDouble(RexNode decimal) {
    RelDataTypeFactory types = rexBuilder.getTypeFactory();
    RelDataType type = types.createSqlType(SqlTypeName.DOUBLE);
    // Calcite would fold the cast of a literal by compiling Java.
    if (decimal instanceof RexLiteral literal && !literal.isNull()) {
      return rexBuilder.makeApproxLiteral(literal.getValueAs(BigDecimal.class), type);
    }
    return rexBuilder.makeAbstractCast(
        types.createTypeWithNullability(type, decimal.getType().isNullable()), decimal, false);
  }
}
