package dev.rangefinder.cli.internal.file;

import org.jspecify.annotations.Nullable;

/** One pass over the rows of a file. */
public interface RowCursor extends AutoCloseable {
  /** Returns the next row in a new array, or null after the last. */
  @Nullable Object @Nullable [] next();

  @Override
  void close();
}
