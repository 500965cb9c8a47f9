package dev.rangefinder.calcite.internal.exec.index;

import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Finds, among the rows that a join holds in memory, the partners of a row that streams past. */
public interface PartnerIndex {
  /** Takes a partner. */
  @FunctionalInterface
  interface Visitor {
    /**
     * Returns whether more partners are needed.
     *
     * @param fault what the test of this pair threw, which leaves the pair in doubt
     */
    boolean accept(int held, @Nullable RuntimeException fault);
  }

  /** Holds a row, or throws what computing its key throws. All rows are added before any visit. */
  void add(int position, Object[] held);

  /**
   * Calls the visitor with the position of each partner, or throws what computing the streamed
   * row's key throws.
   *
   * @param isWanted says which held rows are still worth testing
   */
  void visit(Object[] streamed, IntPredicate isWanted, Visitor visitor);

  /** Where the shape of every partner of the held rows reaches, if that is known. */
  default Optional<OccupancyGrid> coverage() {
    return Optional.empty();
  }

  /** Every held row is a partner. */
  static PartnerIndex all(int heldRows) {
    return new PartnerIndex() {
      @Override
      public void add(int position, Object[] held) {}

      @Override
      public void visit(Object[] streamed, IntPredicate isWanted, Visitor visitor) {
        for (int held = 0; held < heldRows; held++) {
          if (isWanted.test(held) && !visitor.accept(held, null)) {
            return;
          }
        }
      }
    };
  }
}
