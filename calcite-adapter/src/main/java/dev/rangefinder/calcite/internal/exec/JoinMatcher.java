package dev.rangefinder.calcite.internal.exec;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * Makes a join's rows from one block of held rows at a time, for any type of join and either side.
 * A row whose only partners are in {@link Doubts doubt} may be matched or not, so it is put out in
 * both ways, in doubt itself.
 */
final class JoinMatcher {
  private final JoinLayout layout;
  private final IntFunction<Partners> newPartners;
  private final Predicate<Object[]> leftover;
  private final Queue<Object[]> ready = new ArrayDeque<>();
  private final Side heldSide;
  private final Side streamedSide;
  private final Partners.Visitor visitor = this::pairWith;
  private final IntPredicate isWanted;

  /** The held rows whose key threw. Any row may be their partner. */
  private final Map<Integer, RuntimeException> unkeyed = new LinkedHashMap<>();

  private List<Object[]> held = List.of();
  private Partners partners = Partners.all(0);
  private Object[] streamed = {};
  private int streamedPosition;

  JoinMatcher(JoinLayout layout, IntFunction<Partners> newPartners, Predicate<Object[]> leftover) {
    this.layout = layout;
    this.newPartners = newPartners;
    this.leftover = leftover;
    this.heldSide = new Side(layout.holdsLeft());
    this.streamedSide = new Side(!layout.holdsLeft());
    this.isWanted = row -> !heldSide.isSettled(row);
  }

  /** The next row that is ready, if any. */
  Object @Nullable [] poll() {
    return ready.poll();
  }

  /** Whether the join has rows although one input, the held or the streamed, has none. */
  boolean hasRowsWithout(boolean heldInput) {
    return layout.keepsUnmatched(layout.holdsLeft() != heldInput);
  }

  void startBlock(List<Object[]> rows) {
    held = rows;
    partners = newPartners.apply(rows.size());
    for (int row = 0; row < rows.size(); row++) {
      try {
        partners.add(row, rows.get(row));
      } catch (RuntimeException e) {
        unkeyed.put(row, e);
      }
    }
  }

  Optional<Envelope> extent() {
    return unkeyed.isEmpty() ? partners.extent() : Optional.empty();
  }

  /**
   * Matches a streamed row with the block.
   *
   * @param position tells it from the other streamed rows that later blocks have still to see
   */
  void match(Object[] row, int position, boolean isLastBlock) {
    streamed = row;
    streamedPosition = position;
    if (!streamedSide.isSettled(position)) {
      visitPartners();
    }
    if (isLastBlock) {
      streamedSide.finish(position, row);
      // In a join of one block, every row has this position.
      streamedSide.matched.clear(0);
    }
  }

  void endBlock() {
    for (int row = 0; row < held.size(); row++) {
      heldSide.finish(row, held.get(row));
    }
    heldSide.matched.clear();
    held = List.of();
    partners = Partners.all(0);
    unkeyed.clear();
  }

  private void visitPartners() {
    try {
      partners.visit(streamed, isWanted, visitor);
    } catch (RuntimeException e) {
      Partners.all(held.size()).visit(streamed, isWanted, (row, none) -> pairWith(row, e));
      return;
    }
    if (!unkeyed.isEmpty()) {
      unkeyed.forEach(this::pairWith);
    }
  }

  /** Returns whether the streamed row needs more partners. */
  private boolean pairWith(int position, @Nullable RuntimeException keyFault) {
    Object[] partner = held.get(position);
    Object[] pair = layout.pair(partner, streamed);
    RuntimeException fault = keyFault;
    try {
      if (!leftover.test(pair)) {
        return true;
      }
    } catch (RuntimeException e) {
      fault = Doubts.either(fault, e);
    }
    RuntimeException ofPartner = Doubts.either(fault, Doubts.of(partner));
    heldSide.found(position, partner, Doubts.either(fault, Doubts.of(streamed)));
    streamedSide.found(streamedPosition, streamed, ofPartner);
    if (layout.type().projectsRight()) {
      ready.add(Doubts.marked(pair, Doubts.either(ofPartner, Doubts.of(streamed))));
    }
    return !streamedSide.isSettled(streamedPosition);
  }

  /** Which rows of one input have found a partner, where the type of the join asks. */
  private final class Side {
    private final boolean isLeft;
    private final boolean keepsMatched;
    private final boolean keepsUnmatched;
    private final boolean needsOnePartner;
    private final Map<Integer, RuntimeException> inDoubt = new HashMap<>();
    private final BitSet matched = new BitSet();

    Side(boolean isLeft) {
      this.isLeft = isLeft;
      this.keepsMatched = layout.keepsMatched(isLeft);
      this.keepsUnmatched = layout.keepsUnmatched(isLeft);
      this.needsOnePartner = isLeft && !layout.type().projectsRight();
    }

    boolean isSettled(int position) {
      return needsOnePartner && matched.get(position);
    }

    void found(int position, Object[] row, @Nullable RuntimeException fault) {
      if ((!keepsMatched && !keepsUnmatched) || matched.get(position)) {
        return;
      } else if (fault != null) {
        inDoubt.putIfAbsent(position, fault);
        return;
      }
      matched.set(position);
      if (keepsMatched) {
        ready.add(row);
      }
    }

    /** Puts out a row that has seen all the other input's, if it is due. */
    void finish(int position, Object[] row) {
      RuntimeException fault = inDoubt.isEmpty() ? null : inDoubt.remove(position);
      if (!matched.get(position) && (keepsUnmatched || (keepsMatched && fault != null))) {
        ready.add(Doubts.marked(layout.alone(row, isLeft), fault));
      }
    }
  }
}
