package dev.rangefinder.calcite.internal.exec;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.rel.core.JoinRelType;
import org.jspecify.annotations.Nullable;

/** Joins rows that stream past with rows held in memory, for any type of join and either side. */
final class JoinEnumerator implements Enumerator<Object[]> {
  /** The type of a join, which input it holds, and how many fields the inputs have. */
  record Layout(JoinRelType type, boolean holdsLeft, int leftWidth, int rightWidth) {
    /** Whether a row of one input is put out on its own, given whether it has a partner. */
    boolean keepsAlone(boolean isLeft, boolean hasPartner) {
      return switch (type) {
        case SEMI -> isLeft && hasPartner;
        case ANTI -> isLeft && !hasPartner;
        default ->
            !hasPartner && (isLeft ? type.generatesNullsOnRight() : type.generatesNullsOnLeft());
      };
    }

    Object[] alone(Object[] row, boolean isLeft) {
      if (!type.projectsRight()) {
        return row;
      }
      Object[] padded = new Object[leftWidth + rightWidth];
      place(row, isLeft, padded);
      return padded;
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

  private final Layout layout;
  private final List<Object[]> held;
  private final Partners partners;
  private final Predicate<Object[]> leftover;
  private final Enumerator<Object[]> stream;
  private final BitSet heldWithPartner = new BitSet();
  private final IntPredicate isWanted;
  private final IntPredicate visitor = this::pairWith;
  private final Queue<Object[]> ready = new ArrayDeque<>();

  private Object[] streamed = {};
  private boolean streamedHasPartner;
  private boolean isStreamDone;
  private Object @Nullable [] current;

  JoinEnumerator(
      Layout layout,
      List<Object[]> held,
      Partners partners,
      Predicate<Object[]> leftover,
      Enumerator<Object[]> stream) {
    this.layout = layout;
    this.held = held;
    this.partners = partners;
    this.leftover = leftover;
    this.stream = stream;
    boolean onePartnerIsEnough = layout.holdsLeft && !layout.type.projectsRight();
    this.isWanted = onePartnerIsEnough ? row -> !heldWithPartner.get(row) : row -> true;
  }

  @Override
  public Object[] current() {
    if (current == null) {
      throw new NoSuchElementException();
    }
    return current;
  }

  @Override
  public boolean moveNext() {
    while (ready.isEmpty() && !isStreamDone) {
      if (stream.moveNext()) {
        probe(stream.current());
      } else {
        isStreamDone = true;
        for (int row = 0; row < held.size(); row++) {
          offerAlone(held.get(row), layout.holdsLeft, heldWithPartner.get(row));
        }
      }
    }
    current = ready.poll();
    return current != null;
  }

  private void probe(Object[] row) {
    streamed = row;
    streamedHasPartner = false;
    partners.visit(row, isWanted, visitor);
    offerAlone(row, !layout.holdsLeft, streamedHasPartner);
  }

  /** Returns whether the streamed row needs more partners. */
  private boolean pairWith(int heldRow) {
    Object[] pair = layout.pair(held.get(heldRow), streamed);
    if (!leftover.test(pair)) {
      return true;
    }
    streamedHasPartner = true;
    heldWithPartner.set(heldRow);
    if (layout.type.projectsRight()) {
      ready.add(pair);
      return true;
    }
    return layout.holdsLeft;
  }

  private void offerAlone(Object[] row, boolean isLeft, boolean hasPartner) {
    if (layout.keepsAlone(isLeft, hasPartner)) {
      ready.add(layout.alone(row, isLeft));
    }
  }

  @Override
  public void reset() {
    stream.reset();
    heldWithPartner.clear();
    ready.clear();
    isStreamDone = false;
    current = null;
  }

  @Override
  public void close() {
    stream.close();
  }
}
