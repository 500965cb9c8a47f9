package dev.rangefinder.files.table;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The rows of several cursors, of which one at a time is open. */
final class ChainedCursor implements RowCursor {
  private final int count;
  private final IntFunction<RowCursor> open;
  private int opened;
  private @Nullable RowCursor current;

  ChainedCursor(int count, IntFunction<RowCursor> open) {
    this.count = count;
    this.open = open;
  }

  @Override
  public @Nullable Object @Nullable [] next() {
    while (current != null || opened < count) {
      if (current == null) {
        current = open.apply(opened++);
      }
      @Nullable Object[] row = current.next();
      if (row != null) {
        return row;
      }
      current.close();
      current = null;
    }
    return null;
  }

  @Override
  public void close() {
    opened = count;
    if (current != null) {
      current.close();
      current = null;
    }
  }
}
