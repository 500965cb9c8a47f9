package dev.rangefinder.calcite.internal.exec.geometry;

import dev.rangefinder.calcite.internal.sphere.SphereShape;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.Distance;
import org.locationtech.jts.algorithm.LineIntersector;
import org.locationtech.jts.algorithm.RobustLineIntersector;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Lineal;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.MultiPolygon;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;

/** A geometry that prepares itself when a test first needs it. For use by one thread. */
public final class PreparedShape {
  /** Far above the rounding error of a distance, relative to the size of the coordinates. */
  private static final double ROUNDING = 1e-12;

  private final Geometry geometry;
  private final Envelope box;
  private final boolean isArea;
  private @Nullable SegmentTree segments;
  private @Nullable PreparedGeometry prepared;
  private @Nullable SphereShape onSphere;

  public PreparedShape(Geometry geometry) {
    this.geometry = geometry;
    this.box = geometry.getEnvelopeInternal();
    this.isArea = geometry instanceof Polygon || geometry instanceof MultiPolygon;
  }

  public Geometry geometry() {
    return geometry;
  }

  /** The geometry as it lies on the globe. It must not be empty. */
  public SphereShape onSphere() {
    if (onSphere == null) {
      onSphere = new SphereShape(geometry);
    }
    return onSphere;
  }

  /** What {@code ST_Distance} gives. */
  public double distanceTo(PreparedShape other) {
    return geometry instanceof Point
            && other.geometry instanceof Point
            && isBounded()
            && other.isBounded()
        ? geometry.getCoordinate().distance(other.geometry.getCoordinate())
        : geometry.distance(other.geometry);
  }

  /** Whether it has a finite box, which an empty geometry has not. */
  boolean isBounded() {
    return !box.isNull() && Double.isFinite(box.getWidth() + box.getHeight());
  }

  /**
   * Whether it is bounded, not a mixed collection, and has no collapsed part, which JTS treats in
   * ways of its own. The exact tests below need regular shapes.
   */
  boolean isRegular() {
    if (!isBounded() || geometry.getGeometryType().equals(Geometry.TYPENAME_GEOMETRYCOLLECTION)) {
      return false;
    }
    return geometry instanceof Point || !segments().hasCollapsedPath();
  }

  /** Whether the boxes alone show that the shapes are more than a distance apart. */
  boolean isFarFrom(PreparedShape other, double distance) {
    if (box.intersects(other.box) || !isBounded() || !other.isBounded()) {
      return false;
    }
    return distance == 0 || box.distance(other.box) > beyond(distance) + other.beyond(0);
  }

  boolean isRectangleAround(PreparedShape other) {
    return geometry instanceof Polygon && box.covers(other.box) && geometry.isRectangle();
  }

  private double beyond(double distance) {
    return beyond(box, distance);
  }

  /**
   * A distance from a box a little past the given one, such that rounding cannot bridge the gap.
   */
  public static double beyond(Envelope box, double distance) {
    double x = Math.max(Math.abs(box.getMinX()), Math.abs(box.getMaxX()));
    double y = Math.max(Math.abs(box.getMinY()), Math.abs(box.getMaxY()));
    return distance + ROUNDING * (x + y + distance);
  }

  boolean intersects(PreparedShape other) {
    if (isArea && other.geometry instanceof Point point) {
      return segments().locate(point.getCoordinate()) != Location.EXTERIOR;
    }
    if (other.isArea && geometry instanceof Point) {
      return other.intersects(this);
    }
    LineIntersector intersector = new RobustLineIntersector();
    return coversPathStart(other)
        || other.coversPathStart(this)
        || segments()
            .anyPair(
                other.segments(),
                0,
                (a0, a1, b0, b1) -> {
                  intersector.computeIntersection(a0, a1, b0, b1);
                  return intersector.hasIntersection();
                });
  }

  boolean contains(PreparedShape other) {
    if (!box.covers(other.box)) {
      return false;
    }
    if (isArea && other.geometry instanceof Point point) {
      return segments().locate(point.getCoordinate()) == Location.INTERIOR;
    }
    return prepared().contains(other.geometry);
  }

  boolean covers(PreparedShape other) {
    if (!box.covers(other.box)) {
      return false;
    }
    return other.geometry instanceof Point ? intersects(other) : prepared().covers(other.geometry);
  }

  boolean crosses(PreparedShape other) {
    if (!intersects(other)) {
      return false;
    }
    // Lines that meet only in the middle of their segments cross.
    return (geometry instanceof Lineal && other.geometry instanceof Lineal && !meetsAtVertex(other))
        || geometry.crosses(other.geometry);
  }

  /**
   * Whether the shapes are nearer than a distance. Where they are so close to that distance that
   * rounding could decide, {@code borderline} does.
   */
  boolean isNearer(PreparedShape other, double distance, BooleanSupplier borderline) {
    double outer = Math.max(beyond(distance), other.beyond(distance));
    double inner = distance - (outer - distance);
    if (geometry instanceof Point && other.geometry instanceof Point) {
      return box.distance(other.box) < inner || borderline.getAsBoolean();
    }
    if (coversPathStart(other) || other.coversPathStart(this) || hasSegmentWithin(other, inner)) {
      return inner > 0 || borderline.getAsBoolean();
    }
    return hasSegmentWithin(other, outer) && borderline.getAsBoolean();
  }

  private boolean hasSegmentWithin(PreparedShape other, double distance) {
    return segments()
        .anyPair(
            other.segments(),
            distance,
            (a0, a1, b0, b1) -> Distance.segmentToSegment(a0, a1, b0, b1) <= distance);
  }

  private boolean meetsAtVertex(PreparedShape other) {
    LineIntersector intersector = new RobustLineIntersector();
    return segments()
        .anyPair(
            other.segments(),
            0,
            (a0, a1, b0, b1) -> {
              intersector.computeIntersection(a0, a1, b0, b1);
              // A crossing may be rounded onto a vertex.
              return intersector.hasIntersection()
                  && !(intersector.isInteriorIntersection(0)
                      && intersector.isInteriorIntersection(1)
                      && intersector.isProper());
            });
  }

  /** A path that meets none of an area's rings lies wholly where its first vertex does. */
  private boolean coversPathStart(PreparedShape other) {
    if (isArea) {
      for (Coordinate start : other.segments().pathStarts()) {
        if (box.covers(start) && segments().locate(start) != Location.EXTERIOR) {
          return true;
        }
      }
    }
    return false;
  }

  private SegmentTree segments() {
    if (segments == null) {
      segments = new SegmentTree(geometry);
    }
    return segments;
  }

  private PreparedGeometry prepared() {
    if (prepared == null) {
      prepared = PreparedGeometryFactory.prepare(geometry);
    }
    return prepared;
  }
}
