package dev.rangefinder.synopsis;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Counters for one pass over a table, in memory that does not grow with it. Each part of the rows
 * is added to its own fork, on some thread or machine, and the forks are merged.
 *
 * @param <T> the implementing class
 */
public interface Tally<T extends Tally<T>> extends Serializable {
  /** Returns an empty tally of the same layout for the given part of the rows. Thread-safe. */
  T fork(int part);

  /** Counts a row of the whole table, without keeping the array. */
  void add(@Nullable Object[] row);

  /** Adds another fork's counts to this one's. */
  void merge(T other);
}
