package dev.rangefinder.internal.survey;

import dev.rangefinder.synopsis.Tally;

/** Runs passes over a table, on threads or on a cluster. */
public interface Passes {
  /** Adds every part of the rows to a fork of {@code tally}, and merges the forks into it. */
  <T extends Tally<T>> void run(T tally);
}
