package dev.rangefinder.calcite.internal.order;

import dev.rangefinder.calcite.internal.key.JoinKey;
import dev.rangefinder.calcite.internal.key.JoinKeys;
import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;

/**
 * A conjunct of a join block, with a bit for each input that it needs. One that needs a single
 * input is a filter, and one that needs several is an edge.
 *
 * @param alternatives the keys by which a hash table or an index can serve it; for an OR, those of
 *     each operand
 */
record BlockConjunct(RexNode expression, long inputs, List<List<KeyInputs>> alternatives) {
  /** The inputs of a key's two operands, and of its bound. */
  record KeyInputs(long first, long second, long bound) {
    boolean serves(long left, long right) {
      return first != 0
          && second != 0
          && ((isIn(first, left) && isIn(second, right))
              || (isIn(first, right) && isIn(second, left)))
          && (isIn(bound, left) || isIn(bound, right));
    }
  }

  static BlockConjunct of(
      RexNode expression, RexBuilder rexBuilder, ToLongFunction<RexNode> inputsOf) {
    long inputs = inputsOf.applyAsLong(expression);
    List<List<KeyInputs>> alternatives = new ArrayList<>();
    List<RexNode> operands = JoinKeys.alternatives(expression);
    for (RexNode operand : operands.isEmpty() ? List.of(expression) : operands) {
      List<KeyInputs> keys = new ArrayList<>();
      if (operands.isEmpty() && isEquality(expression)) {
        List<RexNode> sides = ((RexCall) expression).getOperands();
        keys.add(
            new KeyInputs(
                inputsOf.applyAsLong(sides.get(0)), inputsOf.applyAsLong(sides.get(1)), 0));
      }
      for (JoinKey key :
          Long.bitCount(inputs) < 2 ? List.<JoinKey>of() : JoinKeys.allOf(rexBuilder, operand)) {
        long bound = key.bound() == null ? 0 : inputsOf.applyAsLong(key.bound());
        keys.add(
            new KeyInputs(
                inputsOf.applyAsLong(key.first()), inputsOf.applyAsLong(key.second()), bound));
      }
      alternatives.add(keys);
    }
    return new BlockConjunct(expression, inputs, alternatives);
  }

  boolean isEquality() {
    return isEquality(expression);
  }

  private static boolean isEquality(RexNode expression) {
    return expression.isA(SqlKind.EQUALS) || expression.isA(SqlKind.IS_NOT_DISTINCT_FROM);
  }

  /**
   * Whether it must run after the conjuncts that may guard it. A row whose key throws is paired
   * with every row of the other input, which is slow. So a key that parses text, and often throws,
   * always waits.
   */
  boolean mustWait(Hazard mostMovable) {
    boolean isKey =
        isEquality(expression)
            && alternatives.get(0).stream()
                .anyMatch(key -> key.first != 0 && key.second != 0 && key.first != key.second);
    return !Hazard.of(expression).isAtMost(mostMovable)
        || (isKey && Plans.anyPart(expression, BlockConjunct::parsesText));
  }

  private static boolean parsesText(RexNode part) {
    return part instanceof RexCall cast
        && cast.isA(SqlKind.CAST)
        && SqlTypeUtil.isCharacter(cast.getOperands().get(0).getType())
        && !SqlTypeUtil.isCharacter(cast.getType());
  }

  /**
   * Delays it until the earlier conjuncts that can remove its rows have all their inputs joined.
   */
  BlockConjunct after(List<BlockConjunct> earlier) {
    long needed = inputs;
    for (long before = 0; before != needed; ) {
      before = needed;
      for (BlockConjunct each : earlier) {
        needed |= (each.inputs & needed) == 0 ? 0 : each.inputs;
      }
    }
    return new BlockConjunct(expression, needed, alternatives);
  }

  /** Whether the join of two sets of inputs is the first that can apply it. */
  boolean joins(long left, long right) {
    return isIn(inputs, left | right) && !isIn(inputs, left) && !isIn(inputs, right);
  }

  /** Whether the join of two sets of inputs can look up its partners by it. */
  boolean isKeyFor(long left, long right) {
    return alternatives.stream()
        .allMatch(keys -> keys.stream().anyMatch(key -> key.serves(left, right)));
  }

  private static boolean isIn(long part, long whole) {
    return (part & ~whole) == 0;
  }
}
