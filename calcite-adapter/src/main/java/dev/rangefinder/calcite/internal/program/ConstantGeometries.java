package dev.rangefinder.calcite.internal.program;

import dev.rangefinder.calcite.internal.function.FunctionOperators;
import dev.rangefinder.calcite.internal.plan.Plans;
import dev.rangefinder.calcite.internal.rex.Constants;
import dev.rangefinder.calcite.internal.rex.SpatialCall;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;

/**
 * Turns the constant geometries of filters' spatial predicates into literals. Calcite would do the
 * same, but by compiling Java for each filter.
 */
final class ConstantGeometries extends RexShuttle {
  private final RexBuilder rexBuilder;

  private ConstantGeometries(RexBuilder rexBuilder) {
    this.rexBuilder = rexBuilder;
  }

  static RelNode fold(RelNode plan) {
    ConstantGeometries folder = new ConstantGeometries(plan.getCluster().getRexBuilder());
    return Plans.rewrite(plan, node -> node instanceof Filter ? node.accept(folder) : node);
  }

  @Override
  public RexNode visitCall(RexCall call) {
    if (SpatialCall.of(call).isEmpty() && !FunctionOperators.isDistanceSphere(call)) {
      return super.visitCall(call);
    }
    List<RexNode> operands = call.getOperands().stream().map(this::fold).toList();
    return operands.equals(call.getOperands()) ? call : call.clone(call.getType(), operands);
  }

  private RexNode fold(RexNode operand) {
    if (!(operand instanceof RexCall)) {
      return operand;
    }
    return Constants.geometry(operand)
        .map(geometry -> rexBuilder.makeLiteral(geometry, operand.getType(), false))
        .orElse(operand);
  }
}
