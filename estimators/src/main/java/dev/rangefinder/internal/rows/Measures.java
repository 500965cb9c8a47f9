package dev.rangefinder.internal.rows;

import java.io.Serializable;
import org.locationtech.jts.geom.Geometry;

/**
 * What a thinned geometry cannot show of the one that it stands for. It is the thinned geometry's
 * user data.
 *
 * @param type the name of the type, as JTS gives it
 */
public record Measures(String type, double area, double length, int vertices)
    implements Serializable {
  /** The measures of a thinned geometry's original, or of any other geometry itself. */
  public static Measures of(Geometry geometry) {
    return geometry.getUserData() instanceof Measures known
        ? known
        : new Measures(
            geometry.getGeometryType(),
            geometry.getArea(),
            geometry.getLength(),
            geometry.getNumPoints());
  }
}
