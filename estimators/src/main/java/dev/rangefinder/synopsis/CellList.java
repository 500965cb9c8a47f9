package dev.rangefinder.synopsis;

import java.util.Optional;

/**
 * The cells of one place, in a fixed order, with what a synopsis knows of each beyond its box. It
 * is immutable. Estimates are quickest if neighbours in the list are neighbours in the plane.
 */
public interface CellList {
  /** The number of cells, some of which may have no rows. */
  int size();

  /** Returns one cell. */
  Cell cell(int index);

  /**
   * Returns what a cell's rows are like inside their boxes; nothing takes them as typical of their
   * column.
   */
  default Optional<CellShape> shape(int index) {
    return Optional.empty();
  }
}
