package dev.rangefinder.files.table;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** One pass over the rows of a file. */
public interface RowCursor extends AutoCloseable {
  /** Returns the rows of so many cursors, each opened when the one before it has ended. */
  static RowCursor concat(int count, IntFunction<RowCursor> open) {
    return new ChainedCursor(count, open);
  }

  /** Returns the next row in a new array, or null after the last. */
  @Nullable Object @Nullable [] next();

  @Override
  void close();
}
