package dev.rangefinder.calcite.internal.exec.index;

import java.util.Optional;

/**
 * Writes a row's key as coordinates for a {@link BoundTree}, such that a held row's are nowhere
 * greater than those of its streamed partners. It serves one block of held rows.
 */
interface KeyCoder {
  /** The number of its coordinates. */
  int width();

  /** Writes a held row's coordinates from an offset on, or returns false if it has no partner. */
  boolean writeHeld(int position, Object[] row, double[] vector, int offset);

  /** Does the same for a streamed row, after all the held ones. */
  boolean writeStreamed(Object[] row, double[] vector, int offset);

  /** False if the key rejects the pair of a held row and the latest streamed one. */
  default boolean accepts(int position) {
    return true;
  }

  /** Where the shape of every partner of the held rows reaches, if that is known. */
  default Optional<OccupancyGrid> coverage() {
    return Optional.empty();
  }
}
