package dev.rangefinder.calcite.internal.exec;

import java.util.function.IntPredicate;

/** Finds, among the rows that a join holds in memory, the partners of a row that streams past. */
@FunctionalInterface
interface Partners {
  /**
   * Calls the visitor with the position of each partner, for as long as it returns true.
   *
   * @param isWanted says which held rows are still worth testing
   */
  void visit(Object[] streamed, IntPredicate isWanted, IntPredicate visitor);

  /** Every held row is a partner. */
  static Partners all(int heldRows) {
    return (streamed, isWanted, visitor) -> {
      for (int held = 0; held < heldRows; held++) {
        if (isWanted.test(held) && !visitor.test(held)) {
          return;
        }
      }
    };
  }
}
