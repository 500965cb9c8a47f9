package dev.rangefinder.calcite.internal.exec.bridge;

import dev.rangefinder.calcite.internal.exec.spill.RowSource;
import java.util.NoSuchElementException;
import java.util.function.Supplier;
import org.apache.calcite.linq4j.Enumerator;
import org.jspecify.annotations.Nullable;

/**
 * Hands an operator's rows to Calcite. A row in doubt fails the query here, unless another of our
 * operators follows.
 */
final class OutputEnumerator implements Enumerator<Object[]> {
  private final Supplier<RowSource> start;
  private final @Nullable ErrorChannel errors;
  private @Nullable RowSource rows;
  private Object @Nullable [] current;
  private boolean isClosed;

  OutputEnumerator(Supplier<RowSource> start, @Nullable ErrorChannel errors) {
    this.start = start;
    this.errors = errors;
    // Calcite opens all the inputs of a merge before it reads any, and a buffer must be done first.
    this.rows = start.get();
  }

  @Override
  public Object[] current() {
    if (current == null) {
      throw new NoSuchElementException();
    }
    return current;
  }

  @Override
  public boolean moveNext() {
    current = null;
    try {
      current = isClosed ? null : next();
    } finally {
      // Not every caller closes after a fault, and the inputs may hold connections and files.
      if (current == null) {
        close();
      }
    }
    return current != null;
  }

  private Object @Nullable [] next() {
    if (rows == null) {
      rows = start.get();
    }
    Object[] row = rows.next();
    RuntimeException fault = row == null ? null : DeferredErrors.of(row);
    if (errors != null) {
      errors.send(fault);
    } else if (fault != null) {
      throw fault;
    }
    return row == null || fault == null ? row : DeferredErrors.unmarked(row);
  }

  @Override
  public void reset() {
    close();
    isClosed = false;
  }

  @Override
  public void close() {
    RowSource open = rows;
    rows = null;
    isClosed = true;
    if (open != null) {
      open.close();
    }
  }
}
