package dev.rangefinder.calcite.internal.exec.bridge;

import dev.rangefinder.calcite.internal.exec.spill.RowSource;
import java.util.List;
import org.apache.calcite.linq4j.Enumerator;
import org.jspecify.annotations.Nullable;

/**
 * Reads one of Calcite's enumerators, sifts its rows, marks those in doubt, and closes it after the
 * last row.
 */
final class InputRows implements RowSource {
  /** Enough for the processor to fetch rows side by side, and few enough to stay in its cache. */
  private static final int SIFTED_TOGETHER = 64;

  private final boolean isScalar;
  private final ErrorChannel errors;
  private final List<Sieve> sieves;
  private final Object[][] batch;
  private int size;
  private int position;

  /** What reading ahead threw. It counts only if the reader comes so far. */
  private @Nullable RuntimeException fault;

  private @Nullable Enumerator<Object> rows;

  /** With {@code mayReadAhead}, to read a row costs nothing but the time. */
  InputRows(
      Enumerator<Object> rows,
      boolean isScalar,
      ErrorChannel errors,
      List<Sieve> sieves,
      boolean mayReadAhead) {
    this.rows = rows;
    this.isScalar = isScalar;
    this.errors = errors;
    this.sieves = sieves;
    this.batch = new Object[mayReadAhead && !sieves.isEmpty() ? SIFTED_TOGETHER : 1][];
  }

  @Override
  public Object @Nullable [] next() {
    while (position == size) {
      if (fault != null) {
        throw fault;
      } else if (rows == null) {
        return null;
      }
      read(rows);
      for (int i = 0; i < sieves.size(); i++) {
        size = sieves.get(i).sift(batch, size);
      }
    }
    return batch[position++];
  }

  private void read(Enumerator<Object> source) {
    position = 0;
    size = 0;
    try {
      while (size < batch.length) {
        if (!source.moveNext()) {
          close();
          return;
        }
        RuntimeException doubt = errors.receive();
        Object record = source.current();
        Object[] row = isScalar ? new Object[] {record} : (Object[]) record;
        batch[size++] = DeferredErrors.marked(row, doubt);
      }
    } catch (RuntimeException e) {
      fault = e;
    }
  }

  @Override
  public void close() {
    Enumerator<Object> open = rows;
    rows = null;
    if (open != null) {
      open.close();
    }
  }
}
