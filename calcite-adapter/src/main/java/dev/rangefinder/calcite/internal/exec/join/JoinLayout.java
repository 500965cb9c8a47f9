package dev.rangefinder.calcite.internal.exec.join;

import dev.rangefinder.calcite.internal.exec.bridge.DeferredErrors;
import dev.rangefinder.calcite.internal.exec.bridge.Sieve;
import java.util.List;
import org.apache.calcite.rel.core.JoinRelType;

/** The type of a join, which input it holds, and how many fields the inputs have. */
record JoinLayout(JoinRelType type, boolean holdsLeft, int leftWidth, int rightWidth) {
  /** Whether a row of one input is put out on its own if it has a partner. */
  boolean keepsMatched(boolean isLeft) {
    return isLeft && type == JoinRelType.SEMI;
  }

  /** Whether a row of one input is put out on its own if it has no partner. */
  boolean keepsUnmatched(boolean isLeft) {
    return isLeft
        ? type == JoinRelType.ANTI || type.generatesNullsOnRight()
        : type.generatesNullsOnLeft();
  }

  /** Those of the sieves on the join's rows that one input may apply to its own. */
  List<Sieve> sievesOf(boolean isLeft, List<Sieve> sieves) {
    boolean mayBePadded = isLeft ? type.generatesNullsOnLeft() : type.generatesNullsOnRight();
    return sieves.stream()
        .filter(sieve -> !mayBePadded && (sieve.field() < leftWidth) == isLeft)
        .map(sieve -> isLeft ? sieve : sieve.at(sieve.field() - leftWidth))
        .toList();
  }

  Object[] alone(Object[] row, boolean isLeft) {
    if (!type.projectsRight()) {
      return row;
    }
    Object[] padded = new Object[leftWidth + rightWidth];
    place(row, isLeft, padded);
    return DeferredErrors.marked(padded, DeferredErrors.of(row));
  }

  Object[] pair(Object[] held, Object[] streamed) {
    Object[] pair = new Object[leftWidth + rightWidth];
    place(held, holdsLeft, pair);
    place(streamed, !holdsLeft, pair);
    return pair;
  }

  private void place(Object[] row, boolean isLeft, Object[] target) {
    System.arraycopy(row, 0, target, isLeft ? 0 : leftWidth, isLeft ? leftWidth : rightWidth);
  }
}
