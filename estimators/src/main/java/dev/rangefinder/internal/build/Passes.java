package dev.rangefinder.internal.build;

import dev.rangefinder.synopsis.Tally;

/**
 * Runs passes over a table, on threads or on a cluster. Rows that implement this too run their own.
 */
public interface Passes {
  /** Adds every part of the rows to a fork of {@code tally}, and merges the forks into it. */
  <T extends Tally<T>> void run(T tally);
}
