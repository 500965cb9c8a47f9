package dev.rangefinder.files.internal.io;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.files.table.DataFileException;
import dev.rangefinder.files.table.Workers;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A worker's result, or the fault of the file that stopped it. Thrown there, that would be retried.
 */
public record Attempt<T extends Serializable>(@Nullable T result, @Nullable DataFileException fault)
    implements Serializable {
  /** Has workers try a task on each input. */
  public static <I, T extends Serializable> List<Attempt<T>> each(
      Workers workers, List<I> inputs, Workers.Task<I, T> task) {
    return workers.map(
        inputs,
        input -> {
          try {
            return new Attempt<>(task.apply(input), null);
          } catch (DataFileException e) {
            return new Attempt<T>(null, e);
          }
        });
  }

  public T orThrow() {
    if (result == null) {
      throw requireNonNull(fault);
    }
    return result;
  }
}
