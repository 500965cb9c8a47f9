package dev.rangefinder.calcite.internal.order;

import dev.rangefinder.calcite.internal.exec.SpatialTests;
import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.Plans;
import dev.rangefinder.calcite.internal.predicate.SpatialCall;
import java.util.List;
import java.util.function.ToLongFunction;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;

/**
 * A conjunct, with the sets of inputs that it reads. If a hash table or a spatial index can serve
 * it, {@code first} and {@code second} are the inputs of its two operands; otherwise they are 0.
 */
record Link(RexNode conjunct, long inputs, long first, long second, boolean isEquality) {
  static Link of(RexNode conjunct, RexBuilder rexBuilder, ToLongFunction<RexNode> inputsOf) {
    long inputs = inputsOf.applyAsLong(conjunct);
    if (conjunct.isA(SqlKind.EQUALS) || conjunct.isA(SqlKind.IS_NOT_DISTINCT_FROM)) {
      List<RexNode> operands = ((RexCall) conjunct).getOperands();
      long first = inputsOf.applyAsLong(operands.get(0));
      return new Link(conjunct, inputs, first, inputsOf.applyAsLong(operands.get(1)), true);
    }
    for (RexNode part : SpatialTests.conjuncts(rexBuilder, conjunct)) {
      SpatialCall test = SpatialTests.indexable(part).orElse(null);
      if (test != null) {
        long first = inputsOf.applyAsLong(test.left());
        return new Link(conjunct, inputs, first, inputsOf.applyAsLong(test.right()), false);
      }
    }
    return new Link(conjunct, inputs, 0, 0, false);
  }

  /**
   * Whether it must run after the conjuncts that may guard it. A key that throws on a row pairs it
   * with every other, so one that parses text, which often throws, waits even if it need not.
   */
  boolean mustWait(Hazard mostMovable) {
    boolean isKey = isEquality && first != 0 && second != 0 && first != second;
    return !Hazard.of(conjunct).isAtMost(mostMovable)
        || (isKey && Plans.anyPart(conjunct, Link::parsesText));
  }

  private static boolean parsesText(RexNode part) {
    return part instanceof RexCall cast
        && cast.isA(SqlKind.CAST)
        && SqlTypeUtil.isCharacter(cast.getOperands().get(0).getType())
        && !SqlTypeUtil.isCharacter(cast.getType());
  }

  /** The same conjunct, needing too the inputs of the earlier ones that can remove its rows. */
  Link after(List<Link> earlier) {
    long needed = inputs;
    for (long before = 0; before != needed; ) {
      before = needed;
      for (Link link : earlier) {
        needed |= (link.inputs & needed) == 0 ? 0 : link.inputs;
      }
    }
    return new Link(conjunct, needed, first, second, isEquality);
  }

  /** Whether the join of two sets of inputs is the first that can apply it. */
  boolean joins(long left, long right) {
    return isIn(inputs, left | right) && !isIn(inputs, left) && !isIn(inputs, right);
  }

  /** Whether the join of two sets of inputs can look up its partners by it. */
  boolean isKeyFor(long left, long right) {
    return first != 0
        && second != 0
        && ((isIn(first, left) && isIn(second, right))
            || (isIn(first, right) && isIn(second, left)));
  }

  private static boolean isIn(long part, long whole) {
    return (part & ~whole) == 0;
  }
}
