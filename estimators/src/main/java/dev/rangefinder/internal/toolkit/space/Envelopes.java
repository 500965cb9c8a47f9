package dev.rangefinder.internal.toolkit.space;

import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Reads the bounding boxes of rows. */
public final class Envelopes {
  private Envelopes() {}

  /** Returns a row's box, or null if its place is NULL, EMPTY or not finite. */
  public static @Nullable Envelope of(Place place, @Nullable Object[] row) {
    Envelope box;
    if (place instanceof Place.Coordinates pair) {
      if (!(row[pair.x()] instanceof Number x && row[pair.y()] instanceof Number y)) {
        return null;
      }
      box = new Envelope(x.doubleValue(), x.doubleValue(), y.doubleValue(), y.doubleValue());
    } else {
      Geometry geometry = place.geometryOf(row);
      if (geometry == null || geometry.isEmpty()) {
        return null;
      }
      box = geometry.getEnvelopeInternal();
    }
    boolean finite =
        Double.isFinite(box.getMinX())
            && Double.isFinite(box.getMaxX())
            && Double.isFinite(box.getMinY())
            && Double.isFinite(box.getMaxY());
    return finite ? box : null;
  }

  /** Returns the boxes of those rows that have one. */
  public static List<Envelope> of(Place place, List<@Nullable Object[]> rows) {
    List<Envelope> boxes = new ArrayList<>();
    for (@Nullable Object[] row : rows) {
      Envelope box = of(place, row);
      if (box != null) {
        boxes.add(box);
      }
    }
    return boxes;
  }

  /**
   * Finds the core of the boxes' sides on an axis, 0 for x and 1 for y.
   *
   * @param sample some of the boxes
   * @param extent the box round all of them
   */
  public static CoreRange core(List<Envelope> sample, Envelope extent, int axis) {
    double[] sides =
        sample.stream()
            .flatMapToDouble(box -> DoubleStream.of(min(box, axis), max(box, axis)))
            .toArray();
    return CoreRange.of(sides, min(extent, axis), max(extent, axis));
  }

  static double min(Envelope box, int axis) {
    return axis == 0 ? box.getMinX() : box.getMinY();
  }

  static double max(Envelope box, int axis) {
    return axis == 0 ? box.getMaxX() : box.getMaxY();
  }
}
