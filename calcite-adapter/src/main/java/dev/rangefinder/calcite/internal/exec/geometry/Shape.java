package dev.rangefinder.calcite.internal.exec.geometry;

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
public final class Shape {
  /** Far above the rounding error of a distance, relative to the size of the coordinates. */
  private static final double ROUNDING = 1e-12;

  private final Geometry geometry;
  private final Envelope box;
  private final boolean isArea;
  private @Nullable Outline outline;
  private @Nullable PreparedGeometry prepared;

  public Shape(Geometry geometry) {
    this.geometry = geometry;
    this.box = geometry.getEnvelopeInternal();
    this.isArea = geometry instanceof Polygon || geometry instanceof MultiPolygon;
  }

  public Geometry geometry() {
    return geometry;
  }

  Envelope box() {
    return box;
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
    return geometry instanceof Point || !outline().hasCollapsedPath();
  }

  /** Whether the boxes alone show that the shapes are more than a distance apart. */
  boolean isFarFrom(Shape other, double distance) {
    if (box.intersects(other.box) || !isBounded() || !other.isBounded()) {
      return false;
    }
    return distance == 0 || box.distance(other.box) > beyond(distance) + other.beyond(0);
  }

  boolean isRectangleAround(Shape other) {
    return geometry instanceof Polygon && box.covers(other.box) && geometry.isRectangle();
  }

  /** A distance a little past the given one, such that rounding cannot bridge the gap. */
  double beyond(double distance) {
    double x = Math.max(Math.abs(box.getMinX()), Math.abs(box.getMaxX()));
    double y = Math.max(Math.abs(box.getMinY()), Math.abs(box.getMaxY()));
    return distance + ROUNDING * (x + y + distance);
  }

  boolean intersects(Shape other) {
    if (isArea && other.geometry instanceof Point point) {
      return outline().locate(point.getCoordinate()) != Location.EXTERIOR;
    }
    if (other.isArea && geometry instanceof Point) {
      return other.intersects(this);
    }
    LineIntersector intersector = new RobustLineIntersector();
    return coversPathStart(other)
        || other.coversPathStart(this)
        || outline()
            .anyPair(
                other.outline(),
                0,
                (a0, a1, b0, b1) -> {
                  intersector.computeIntersection(a0, a1, b0, b1);
                  return intersector.hasIntersection();
                });
  }

  boolean contains(Shape other) {
    if (!box.covers(other.box)) {
      return false;
    }
    if (isArea && other.geometry instanceof Point point) {
      return outline().locate(point.getCoordinate()) == Location.INTERIOR;
    }
    return prepared().contains(other.geometry);
  }

  boolean covers(Shape other) {
    if (!box.covers(other.box)) {
      return false;
    }
    return other.geometry instanceof Point ? intersects(other) : prepared().covers(other.geometry);
  }

  boolean crosses(Shape other) {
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
  boolean isNearer(Shape other, double distance, BooleanSupplier borderline) {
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

  private boolean hasSegmentWithin(Shape other, double distance) {
    return outline()
        .anyPair(
            other.outline(),
            distance,
            (a0, a1, b0, b1) -> Distance.segmentToSegment(a0, a1, b0, b1) <= distance);
  }

  private boolean meetsAtVertex(Shape other) {
    LineIntersector intersector = new RobustLineIntersector();
    return outline()
        .anyPair(
            other.outline(),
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
  private boolean coversPathStart(Shape other) {
    if (isArea) {
      for (Coordinate start : other.outline().pathStarts()) {
        if (box.covers(start) && outline().locate(start) != Location.EXTERIOR) {
          return true;
        }
      }
    }
    return false;
  }

  private Outline outline() {
    if (outline == null) {
      outline = new Outline(geometry);
    }
    return outline;
  }

  private PreparedGeometry prepared() {
    if (prepared == null) {
      prepared = PreparedGeometryFactory.prepare(geometry);
    }
    return prepared;
  }
}
