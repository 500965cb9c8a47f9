package dev.rangefinder.analysis;

import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Rows;

/**
 * Rows that run the passes of an analysis themselves, as a table on a cluster does. An {@link
 * Analyzer} then never calls {@link #scan}.
 */
public interface DistributedRows extends Rows {
  /**
   * Adds each part of the rows to its own {@link Tally#fork} of {@code tally}, and merges the forks
   * into it. Every pass must find the same rows in the same parts.
   */
  <T extends Tally<T>> void run(T tally);
}
