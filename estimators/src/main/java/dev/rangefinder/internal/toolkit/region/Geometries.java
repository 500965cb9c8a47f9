package dev.rangefinder.internal.toolkit.region;

import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Which geometries have a place, and how far from the origin the arithmetic follows them. */
public final class Geometries {
  /** Coordinates past this count as lying on it, so that no width or area overflows. */
  public static final double FAR = 0x1p60;

  private Geometries() {}

  /** Whether a geometry can meet a condition: it is not NULL or EMPTY, and its box is finite. */
  public static boolean isLocated(@Nullable Geometry geometry) {
    if (geometry == null || geometry.isEmpty()) {
      return false;
    }
    Envelope box = geometry.getEnvelopeInternal();
    return Double.isFinite(box.getMinX())
        && Double.isFinite(box.getMaxX())
        && Double.isFinite(box.getMinY())
        && Double.isFinite(box.getMaxY());
  }

  /** Brings a coordinate within {@link #FAR} of the origin. */
  public static double clamp(double coordinate) {
    return coordinate > FAR ? FAR : coordinate < -FAR ? -FAR : coordinate;
  }

  /** Brings a box within {@link #FAR} of the origin. */
  public static Envelope clamp(Envelope box) {
    return new Envelope(
        clamp(box.getMinX()), clamp(box.getMaxX()), clamp(box.getMinY()), clamp(box.getMaxY()));
  }
}
