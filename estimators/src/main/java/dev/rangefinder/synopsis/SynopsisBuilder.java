package dev.rangefinder.synopsis;

import java.util.Optional;

/** Makes one synopsis, from the sample alone or with a second pass over all rows. */
@FunctionalInterface
public interface SynopsisBuilder {
  /**
   * The counters of the second pass, if there is one. This is called once. By the time of {@link
   * #build}, the returned tally has been given every row, directly or by merging.
   */
  default Optional<Tally<?>> tally() {
    return Optional.empty();
  }

  /** Returns the finished synopsis. */
  Synopsis build();
}
