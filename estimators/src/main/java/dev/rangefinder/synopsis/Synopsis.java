package dev.rangefinder.synopsis;

import dev.rangefinder.region.Region;
import dev.rangefinder.table.Place;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** A small summary of some columns of a table. It is immutable and thread-safe. */
public interface Synopsis {
  /**
   * Returns how many rows lie in a region over this synopsis's columns, or nothing if it cannot
   * tell. The answer then comes from {@link #cells} and the columns' histograms, so a kind may
   * answer boxes alone.
   */
  OptionalDouble estimate(Region region);

  /** Lists where the rows lie, for joins and for shapes that {@link #estimate} does not answer. */
  default Optional<List<Cell>> cells(Place place) {
    return Optional.empty();
  }

  /**
   * Returns a copy that has learnt from executed filters on its columns, or nothing if this kind
   * does not learn. The copy stores at most {@code budget} bytes.
   */
  default Optional<Synopsis> refine(List<Feedback> feedback, int budget) {
    return Optional.empty();
  }

  /** The stored form, which {@link SynopsisKind#read} opens. */
  byte[] toBytes();
}
