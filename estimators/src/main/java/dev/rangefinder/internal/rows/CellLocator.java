package dev.rangefinder.internal.rows;

import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.internal.toolkit.cell.MutableCell;
import dev.rangefinder.internal.toolkit.region.Geometries;
import dev.rangefinder.table.Place;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Finds the cell that a row most likely belongs to, for any kind of synopsis. */
public final class CellLocator {
  /** A row that no cell reaches is sought in boxes that grow this often, fourfold each time. */
  private static final int WIDENINGS = 24;

  private CellLocator() {}

  /** Returns the cell whose rows' boxes are most like a geometry's, or -1 if it has no place. */
  public static int of(Cells cells, @Nullable Geometry geometry) {
    if (geometry == null || !Geometries.isLocated(geometry)) {
      return -1;
    }
    Envelope box = Geometries.clamp(geometry.getEnvelopeInternal());
    Coordinate centre = box.centre();
    MutableCell unpacked = new MutableCell();
    int[] best = {-1};
    double[] least = {Double.POSITIVE_INFINITY};
    double reach =
        Math.scalb(Math.abs(centre.x) + Math.abs(centre.y) + Double.MIN_NORMAL, -WIDENINGS);
    for (int round = 0;
        round < WIDENINGS && least[0] > reach / 4 && (best[0] < 0 || box.maxExtent() == 0);
        round++) {
      Envelope near = new Envelope(centre);
      near.expandBy(reach);
      cells.forEachNear(
          near,
          cell -> {
            double unlikeness = unlikeness(cells.getWithoutOutline(cell, unpacked), centre, box);
            if (unlikeness < least[0]) {
              least[0] = unlikeness;
              best[0] = cell;
            }
          });
      reach = best[0] < 0 ? 4 * reach : Math.max(4 * reach, least[0]);
    }
    return best[0];
  }

  private static double unlikeness(MutableCell cell, Coordinate centre, Envelope box) {
    double apart =
        Math.max(0, Math.max(cell.minX - centre.x, centre.x - cell.maxX))
            + Math.max(0, Math.max(cell.minY - centre.y, centre.y - cell.maxY));
    return apart
        + Math.abs(cell.halfWidth - box.getWidth() / 2)
        + Math.abs(cell.halfHeight - box.getHeight() / 2);
  }

  /** For each row of a sample, its cell at a place. */
  public static int[] of(Cells cells, RowSample sample, Place place) {
    return sample.cached(
        List.of(place, hash(cells)),
        () ->
            IntStream.range(0, sample.size())
                .mapToObj(sample.reader(place.columns()))
                .mapToInt(row -> of(cells, place.geometryOf(row)))
                .toArray());
  }

  /** A hash that changes if the cells or their order do. */
  public static int hash(Cells cells) {
    int hash = 0;
    for (int cell = 0; cell < cells.size(); cell++) {
      hash = 31 * hash + Float.floatToIntBits((float) cells.rows(cell));
    }
    return hash;
  }
}
