package dev.rangefinder.files.internal.parquet;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/** GeoParquet's own encodings: a point is a struct of ordinates, and all else is lists of those. */
enum NativeGeometry {
  POINT,
  LINESTRING,
  POLYGON,
  MULTIPOINT,
  MULTILINESTRING,
  MULTIPOLYGON;

  private static final GeometryFactory FACTORY = new GeometryFactory();

  /** Returns the geometry of a field's value, or throws {@link IllegalArgumentException}. */
  Geometry of(Object value) {
    return switch (this) {
      case POINT -> point(value);
      case LINESTRING -> line(value);
      case POLYGON -> polygon(value);
      case MULTIPOINT -> FACTORY.createMultiPoint(each(value, NativeGeometry::point, Point[]::new));
      case MULTILINESTRING ->
          FACTORY.createMultiLineString(each(value, NativeGeometry::line, LineString[]::new));
      case MULTIPOLYGON ->
          FACTORY.createMultiPolygon(each(value, NativeGeometry::polygon, Polygon[]::new));
    };
  }

  private static Point point(Object struct) {
    Coordinate at = coordinate(struct);
    return Double.isNaN(at.x) && Double.isNaN(at.y)
        ? FACTORY.createPoint()
        : FACTORY.createPoint(at);
  }

  private static LineString line(Object points) {
    return FACTORY.createLineString(coordinates(points));
  }

  private static Polygon polygon(Object parts) {
    LinearRing[] rings =
        each(parts, ring -> FACTORY.createLinearRing(coordinates(ring)), LinearRing[]::new);
    return rings.length == 0
        ? FACTORY.createPolygon()
        : FACTORY.createPolygon(rings[0], Arrays.copyOfRange(rings, 1, rings.length));
  }

  private static Coordinate[] coordinates(Object points) {
    return each(points, NativeGeometry::coordinate, Coordinate[]::new);
  }

  private static Coordinate coordinate(Object struct) {
    if (struct instanceof Map<?, ?> at
        && at.get("x") instanceof Number x
        && at.get("y") instanceof Number y) {
      double z =
          at.get("z") instanceof Number height ? height.doubleValue() : Coordinate.NULL_ORDINATE;
      return new Coordinate(x.doubleValue(), y.doubleValue(), z);
    }
    throw new IllegalArgumentException("expected a struct of x and y, as its encoding says");
  }

  private static <T> T[] each(Object list, Function<Object, T> read, IntFunction<T[]> create) {
    if (list instanceof List<?> parts) {
      return parts.stream().map(read).toArray(create);
    }
    throw new IllegalArgumentException("expected a list, as its encoding says");
  }
}
