package dev.rangefinder.examples.grid;

import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Place;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Counts one part of a table's rows into the squares of a grid. */
final class GridTally implements Tally<GridTally> {
  private static final long serialVersionUID = 1;

  private final Place place;
  private final Envelope extent;
  private final int side;
  private final long[] counts;

  GridTally(Place place, Envelope extent, int side) {
    this.place = place;
    this.extent = extent;
    this.side = side;
    counts = new long[side * side];
  }

  @Override
  public GridTally fork(int part) {
    return new GridTally(place, extent, side);
  }

  @Override
  public void add(@Nullable Object[] row) {
    Geometry geometry = place.geometryOf(row);
    Coordinate centre = geometry == null ? null : geometry.getEnvelopeInternal().centre();
    if (centre != null && centre.isValid()) {
      int column = index((centre.x - extent.getMinX()) / extent.getWidth());
      int line = index((centre.y - extent.getMinY()) / extent.getHeight());
      counts[line * side + column]++;
    }
  }

  @Override
  public void merge(GridTally other) {
    Arrays.setAll(counts, i -> counts[i] + other.counts[i]);
  }

  Grid toGrid() {
    return new Grid(place, extent, side, counts.clone());
  }

  private int index(double share) {
    return Math.max(0, Math.min(side - 1, (int) (share * side)));
  }
}
