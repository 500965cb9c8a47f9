package dev.rangefinder.calcite.internal.exec.bridge;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Defers the error of a condition that has thrown on a row. Such a row is <em>in doubt</em>: it
 * goes on through the joins and filters above, and fails the query only if none of them removes it.
 * So the order in which conditions run cannot make a query fail.
 *
 * <p>The mark is one more element at the end of the row.
 */
public final class DeferredErrors {
  private record ErrorMarker(RuntimeException fault) {}

  private DeferredErrors() {}

  /** Why a row is in doubt, or null if it is not. */
  public static @Nullable RuntimeException of(Object[] row) {
    return row.length > 0 && row[row.length - 1] instanceof ErrorMarker mark ? mark.fault : null;
  }

  /**
   * Returns the row in doubt, unless there is no fault. The first fault is the one that is kept.
   */
  public static Object[] marked(Object[] row, @Nullable RuntimeException fault) {
    if (fault == null || of(row) != null) {
      return row;
    }
    Object[] marked = Arrays.copyOf(row, row.length + 1);
    marked[row.length] = new ErrorMarker(fault);
    return marked;
  }

  /** Returns a row in doubt without its mark. */
  static Object[] unmarked(Object[] row) {
    return Arrays.copyOf(row, row.length - 1);
  }

  public static @Nullable RuntimeException either(
      @Nullable RuntimeException first, @Nullable RuntimeException second) {
    return first != null ? first : second;
  }
}
