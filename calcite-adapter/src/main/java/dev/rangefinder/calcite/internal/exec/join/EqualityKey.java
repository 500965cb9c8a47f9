package dev.rangefinder.calcite.internal.exec.join;

import dev.rangefinder.calcite.internal.exec.bridge.CanonicalValues;
import dev.rangefinder.calcite.internal.exec.bridge.RowFunction;
import dev.rangefinder.calcite.internal.key.JoinSide;
import dev.rangefinder.calcite.internal.plan.Hazard;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;

/**
 * A conjunct of a join's condition that a hash table can serve.
 *
 * @param left its operand over the left input's rows
 * @param right its operand over the right input's rows
 * @param matchesNulls whether NULL equals NULL, as under {@code IS NOT DISTINCT FROM}
 */
record EqualityKey(RexNode conjunct, RexNode left, RexNode right, boolean matchesNulls) {
  private static final Object NULL = new Object();

  /** The keys among the conjuncts of a join. */
  static List<EqualityKey> allOf(Join join) {
    return RelOptUtil.conjunctions(join.getCondition()).stream()
        .flatMap(conjunct -> of(conjunct, join).stream())
        .toList();
  }

  private static Optional<EqualityKey> of(RexNode conjunct, Join join) {
    if (!(conjunct instanceof RexCall written) || Hazard.of(conjunct) == Hazard.PINNED) {
      return Optional.empty();
    }
    RexCall call =
        RelOptUtil.collapseExpandedIsNotDistinctFromExpr(
            written, join.getCluster().getRexBuilder());
    boolean matchesNulls = call.isA(SqlKind.IS_NOT_DISTINCT_FROM);
    if (!matchesNulls && !call.isA(SqlKind.EQUALS)) {
      return Optional.empty();
    }
    int width = join.getLeft().getRowType().getFieldCount();
    boolean firstIsLeft = JoinSide.of(call.getOperands().get(0), width) == JoinSide.LEFT;
    RexNode left = call.getOperands().get(firstIsLeft ? 0 : 1);
    RexNode right = call.getOperands().get(firstIsLeft ? 1 : 0);
    return JoinSide.of(left, width) == JoinSide.LEFT && JoinSide.of(right, width) == JoinSide.RIGHT
        ? Optional.of(new EqualityKey(conjunct, left, RexUtil.shift(right, -width), matchesNulls))
        : Optional.empty();
  }

  /** Returns a function to an object that equals just those of the operand's partners, or null. */
  RowFunction comparable(RowFunction operand) {
    boolean isApproximate =
        SqlTypeUtil.isApproximateNumeric(left.getType())
            || SqlTypeUtil.isApproximateNumeric(right.getType());
    return row -> {
      Object value = operand.apply(row);
      if (value == null) {
        return matchesNulls ? NULL : null;
      }
      return isApproximate && value instanceof Number number
          ? (Object) number.doubleValue()
          : CanonicalValues.of(value);
    };
  }
}
