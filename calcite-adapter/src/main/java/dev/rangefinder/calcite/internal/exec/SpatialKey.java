package dev.rangefinder.calcite.internal.exec;

import dev.rangefinder.calcite.internal.predicate.SpatialCall;
import dev.rangefinder.calcite.internal.predicate.SpatialPredicate;
import java.util.Optional;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * A conjunct of a join's condition that an index can serve: a spatial test with one geometry from
 * each input, and a distance that needs no more than one of them.
 */
record SpatialKey(RexNode conjunct, SpatialPredicate predicate, Operand left, Operand right) {

  /**
   * What one input gives, as expressions over its own rows.
   *
   * @param isFirst whether the geometry is the predicate's first argument
   */
  record Operand(RexNode geometry, @Nullable RexNode distance, boolean isFirst) {}

  static Optional<SpatialKey> of(RexNode conjunct, int leftWidth) {
    SpatialCall test = SpatialTests.indexable(conjunct).orElse(null);
    if (test == null) {
      return Optional.empty();
    }
    boolean firstIsLeft = inputOf(test.left(), leftWidth) == Input.LEFT;
    RexNode left = firstIsLeft ? test.left() : test.right();
    RexNode right = firstIsLeft ? test.right() : test.left();
    RexNode distance = test.distance();
    Input distanceInput = distance == null ? Input.NEITHER : inputOf(distance, leftWidth);
    if (inputOf(left, leftWidth) != Input.LEFT
        || inputOf(right, leftWidth) != Input.RIGHT
        || distanceInput == Input.BOTH) {
      return Optional.empty();
    }
    RexNode rightDistance =
        distance != null && distanceInput == Input.RIGHT
            ? RexUtil.shift(distance, -leftWidth)
            : null;
    return Optional.of(
        new SpatialKey(
            conjunct,
            test.predicate(),
            new Operand(left, rightDistance == null ? distance : null, firstIsLeft),
            new Operand(RexUtil.shift(right, -leftWidth), rightDistance, !firstIsLeft)));
  }

  private enum Input {
    NEITHER,
    LEFT,
    RIGHT,
    BOTH
  }

  private static Input inputOf(RexNode node, int leftWidth) {
    ImmutableBitSet fields = RelOptUtil.InputFinder.bits(node);
    if (fields.isEmpty()) {
      return Input.NEITHER;
    }
    if (fields.length() <= leftWidth) {
      return Input.LEFT;
    }
    return fields.nth(0) >= leftWidth ? Input.RIGHT : Input.BOTH;
  }
}
