package dev.rangefinder.calcite.internal.exec.spill;

import org.jspecify.annotations.Nullable;

/** Rows that are read once, in order. */
public interface RowSource extends AutoCloseable {
  /** The next row, or null after the last. */
  Object @Nullable [] next();

  /** Gives up what it holds. It may be called again. */
  @Override
  void close();

  /** The one row of one value. */
  static RowSource of(Object value) {
    RowBuffer row = new RowBuffer(Long.MAX_VALUE);
    row.add(new Object[] {value});
    return row.read();
  }
}
