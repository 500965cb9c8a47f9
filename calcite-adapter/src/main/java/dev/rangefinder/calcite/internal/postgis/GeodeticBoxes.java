package dev.rangefinder.calcite.internal.postgis;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.locationtech.jts.geom.Envelope;

/**
 * Turns a box of longitude and latitude into one for the index of a geography column. That index
 * holds boxes in three dimensions around pieces of the unit sphere.
 */
final class GeodeticBoxes {
  /** In degrees. It is far more than two ways of working out a sine can differ by. */
  private static final double MARGIN = 1e-6;

  private GeodeticBoxes() {}

  /**
   * Returns WKT whose geodetic box meets that of every shape whose planar box meets a window.
   *
   * <p>A line from 170 W to 170 E crosses Greenwich in the plane, but not on the sphere, so only
   * points can be told by their longitude. Any other shape that meets the window has a vertex no
   * further north and one no further south. The chord between them is inside the shape's geodetic
   * box, and crosses the window's band of latitude.
   */
  static String around(Envelope window, boolean arePoints) {
    double[] longitudes =
        arePoints ? extremes(window.getMinX(), window.getMaxX(), 180) : extremes(-180, 180, 180);
    List<String> points = new ArrayList<>();
    for (double latitude : extremes(window.getMinY(), window.getMaxY(), 90)) {
      for (double longitude : longitudes) {
        points.add(longitude + " " + latitude);
      }
    }
    return "MULTIPOINT(" + String.join(",", points) + ")";
  }

  /** Returns the angles of a range at which its sine or cosine may be least or greatest. */
  private static double[] extremes(double from, double to, double limit) {
    double low = Math.max(-limit, Math.min(limit, from - MARGIN));
    double high = Math.max(-limit, Math.min(limit, to + MARGIN));
    return DoubleStream.of(low, -90, 0, 90, high)
        .filter(angle -> low <= angle && angle <= high)
        .distinct()
        .toArray();
  }
}
