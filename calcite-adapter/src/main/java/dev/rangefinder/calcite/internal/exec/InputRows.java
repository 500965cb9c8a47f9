package dev.rangefinder.calcite.internal.exec;

import dev.rangefinder.calcite.internal.exec.spill.RowSource;
import org.apache.calcite.linq4j.Enumerator;
import org.jspecify.annotations.Nullable;

/**
 * Reads one of Calcite's enumerators, marks the rows in doubt, and closes it after the last row.
 */
final class InputRows implements RowSource {
  private final DoubtChannel doubts;
  private @Nullable Enumerator<Object[]> rows;

  InputRows(Enumerator<Object[]> rows, DoubtChannel doubts) {
    this.rows = rows;
    this.doubts = doubts;
  }

  @Override
  public Object @Nullable [] next() {
    if (rows == null || !rows.moveNext()) {
      close();
      return null;
    }
    RuntimeException fault = doubts.receive();
    return Doubts.marked(rows.current(), fault);
  }

  @Override
  public void close() {
    Enumerator<Object[]> open = rows;
    rows = null;
    if (open != null) {
      open.close();
    }
  }
}
