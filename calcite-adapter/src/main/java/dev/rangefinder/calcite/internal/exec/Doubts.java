package dev.rangefinder.calcite.internal.exec;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Marks the rows on which a condition has thrown. Such a row is in doubt: it goes on through the
 * joins and filters above, and fails the query only if none of them removes it. So the order in
 * which conditions run cannot make a query fail.
 *
 * <p>The mark is one more element at the end of the row.
 */
final class Doubts {
  private record Mark(RuntimeException fault) {}

  private Doubts() {}

  /** Why a row is in doubt, or null if it is not. */
  static @Nullable RuntimeException of(Object[] row) {
    return row.length > 0 && row[row.length - 1] instanceof Mark mark ? mark.fault : null;
  }

  /**
   * Returns the row in doubt, unless there is no fault. The first fault is the one that is kept.
   */
  static Object[] marked(Object[] row, @Nullable RuntimeException fault) {
    if (fault == null || of(row) != null) {
      return row;
    }
    Object[] marked = Arrays.copyOf(row, row.length + 1);
    marked[row.length] = new Mark(fault);
    return marked;
  }

  /** Returns a row in doubt without its mark. */
  static Object[] unmarked(Object[] row) {
    return Arrays.copyOf(row, row.length - 1);
  }

  static @Nullable RuntimeException either(
      @Nullable RuntimeException first, @Nullable RuntimeException second) {
    return first != null ? first : second;
  }
}
