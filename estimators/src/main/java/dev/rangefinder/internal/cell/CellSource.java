package dev.rangefinder.internal.cell;

import dev.rangefinder.region.Region;
import dev.rangefinder.table.Place;

/**
 * A synopsis that keeps its cells packed, and knows how its other columns vary from cell to cell.
 */
public interface CellSource {
  /** The cells of a place in the synopsis's group. */
  Cells packedCells(Place place);

  /** The share of each of those cells' rows that lie in a region on the group's columns. */
  double[] shares(Place place, Region region);
}
