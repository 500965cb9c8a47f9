package dev.rangefinder.calcite.internal.exec;

import dev.rangefinder.calcite.internal.predicate.SpatialCall;
import dev.rangefinder.calcite.internal.predicate.SpatialPredicate;
import java.util.Optional;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.jspecify.annotations.Nullable;

/**
 * A conjunct of a join's condition that an index can serve: a spatial test with one geometry from
 * each input, and a distance that needs no more than one of them.
 */
record SpatialKey(RexNode conjunct, SpatialPredicate predicate, Operand held, Operand streamed) {
  /**
   * What one input gives, as expressions over its own rows.
   *
   * @param isFirst whether the geometry is the predicate's first argument
   */
  record Operand(RexNode geometry, @Nullable RexNode distance, boolean isFirst) {}

  /** A distance that reads neither input goes with the held one. */
  static Optional<SpatialKey> of(RexNode conjunct, int leftWidth, boolean holdsLeft) {
    SpatialCall test = SpatialTests.indexable(conjunct).orElse(null);
    if (test == null) {
      return Optional.empty();
    }
    boolean firstIsLeft = JoinSide.of(test.left(), leftWidth) == JoinSide.LEFT;
    RexNode leftShape = firstIsLeft ? test.left() : test.right();
    RexNode rightShape = firstIsLeft ? test.right() : test.left();
    RexNode distance = test.distance();
    JoinSide distanceSide = distance == null ? JoinSide.NEITHER : JoinSide.of(distance, leftWidth);
    if (JoinSide.of(leftShape, leftWidth) != JoinSide.LEFT
        || JoinSide.of(rightShape, leftWidth) != JoinSide.RIGHT
        || distanceSide == JoinSide.BOTH) {
      return Optional.empty();
    }
    boolean distanceIsLeft =
        distanceSide == JoinSide.NEITHER ? holdsLeft : distanceSide == JoinSide.LEFT;
    Operand left = new Operand(leftShape, distanceIsLeft ? distance : null, firstIsLeft);
    Operand right =
        new Operand(
            RexUtil.shift(rightShape, -leftWidth),
            distance == null || distanceIsLeft ? null : RexUtil.shift(distance, -leftWidth),
            !firstIsLeft);
    return Optional.of(
        new SpatialKey(
            conjunct, test.predicate(), holdsLeft ? left : right, holdsLeft ? right : left));
  }
}
