package dev.rangefinder.calcite.internal.exec.join;

import dev.rangefinder.calcite.internal.exec.bridge.DeferredErrors;
import dev.rangefinder.calcite.internal.exec.index.OccupancyGrid;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Makes a join's rows from one block of held rows at a time, for any type of join and either side.
 * A row whose only partners are in {@link DeferredErrors doubt} may be matched or not, so it is put
 * out in both ways, in doubt itself.
 */
final class JoinMatcher {
  private static final PairSearch NO_ROWS = (streamed, isWanted, visitor) -> {};

  private final JoinLayout layout;
  private final PairSearch.SearchFactory newSearch;
  private final Queue<Object[]> ready = new ArrayDeque<>();
  private final MatchTracker heldSide;
  private final MatchTracker streamedSide;
  private final PairSearch.PairVisitor visitor = this::take;
  private final IntPredicate isWanted;

  private List<Object[]> held = List.of();
  private PairSearch search = NO_ROWS;
  private Object[] streamed = {};
  private int streamedPosition;

  JoinMatcher(JoinLayout layout, PairSearch.SearchFactory newSearch) {
    this.layout = layout;
    this.newSearch = newSearch;
    this.heldSide = new MatchTracker(layout.holdsLeft());
    this.streamedSide = new MatchTracker(!layout.holdsLeft());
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
    search = newSearch.over(rows);
  }

  Optional<OccupancyGrid> coverage() {
    return search.coverage();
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
      search.visit(row, isWanted, visitor);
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
    search = NO_ROWS;
  }

  /** Returns whether the streamed row needs more partners. */
  private boolean take(int position, Object[] pair, @Nullable RuntimeException fault) {
    Object[] partner = held.get(position);
    RuntimeException ofPartner = DeferredErrors.either(fault, DeferredErrors.of(partner));
    heldSide.found(position, partner, DeferredErrors.either(fault, DeferredErrors.of(streamed)));
    streamedSide.found(streamedPosition, streamed, ofPartner);
    if (layout.type().projectsRight()) {
      ready.add(
          DeferredErrors.marked(
              pair, DeferredErrors.either(ofPartner, DeferredErrors.of(streamed))));
    }
    return !streamedSide.isSettled(streamedPosition);
  }

  /** Which rows of one input have found a partner, where the type of the join asks. */
  private final class MatchTracker {
    private final boolean isLeft;
    private final boolean keepsMatched;
    private final boolean keepsUnmatched;
    private final boolean needsOnePartner;
    private final Map<Integer, RuntimeException> deferredErrors = new HashMap<>();
    private final BitSet matched = new BitSet();

    MatchTracker(boolean isLeft) {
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
        deferredErrors.putIfAbsent(position, fault);
        return;
      }
      matched.set(position);
      if (keepsMatched) {
        ready.add(row);
      }
    }

    /** Puts out a row that has seen all the other input's, if it is due. */
    void finish(int position, Object[] row) {
      RuntimeException fault = deferredErrors.isEmpty() ? null : deferredErrors.remove(position);
      if (!matched.get(position) && (keepsUnmatched || (keepsMatched && fault != null))) {
        ready.add(DeferredErrors.marked(layout.alone(row, isLeft), fault));
      }
    }
  }
}
