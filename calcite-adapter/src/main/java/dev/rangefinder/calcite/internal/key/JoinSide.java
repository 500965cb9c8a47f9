package dev.rangefinder.calcite.internal.key;

import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;

/** Which inputs of a join an expression reads. */
public enum JoinSide {
  NEITHER,
  LEFT,
  RIGHT,
  BOTH;

  public static JoinSide of(RexNode node, int leftWidth) {
    ImmutableBitSet fields = RelOptUtil.InputFinder.bits(node);
    if (fields.isEmpty()) {
      return NEITHER;
    }
    if (fields.length() <= leftWidth) {
      return LEFT;
    }
    return fields.nth(0) >= leftWidth ? RIGHT : BOTH;
  }
}
