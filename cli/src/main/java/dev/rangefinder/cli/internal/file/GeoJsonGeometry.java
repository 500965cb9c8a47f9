package dev.rangefinder.cli.internal.file;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangefinder.cli.internal.value.Texts;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/**
 * Builds a geometry from parsed GeoJSON. JTS's own reader takes only text, and reads a missing
 * coordinate as zero.
 */
final class GeoJsonGeometry {
  private static final GeometryFactory FACTORY = new GeometryFactory();

  private GeoJsonGeometry() {}

  /** Returns the geometry, or throws {@link IllegalArgumentException} with the cause. */
  static Geometry of(JsonNode geometry) {
    JsonNode parts = geometry.path("coordinates");
    String type = geometry.path("type").asText();
    return switch (type.toLowerCase(Locale.ROOT)) {
      case "point" -> point(parts);
      case "linestring" -> line(parts);
      case "polygon" -> polygon(parts);
      case "multipoint" ->
          FACTORY.createMultiPoint(each(parts, GeoJsonGeometry::point, Point[]::new));
      case "multilinestring" ->
          FACTORY.createMultiLineString(each(parts, GeoJsonGeometry::line, LineString[]::new));
      case "multipolygon" ->
          FACTORY.createMultiPolygon(each(parts, GeoJsonGeometry::polygon, Polygon[]::new));
      case "geometrycollection" ->
          FACTORY.createGeometryCollection(
              each(geometry.path("geometries"), GeoJsonGeometry::of, Geometry[]::new));
      default ->
          throw new IllegalArgumentException(Texts.quoted(type) + " is not a type of geometry");
    };
  }

  private static Point point(JsonNode position) {
    return position.isArray() && position.isEmpty()
        ? FACTORY.createPoint()
        : FACTORY.createPoint(coordinate(position));
  }

  private static LineString line(JsonNode positions) {
    return FACTORY.createLineString(coordinates(positions));
  }

  private static Polygon polygon(JsonNode parts) {
    LinearRing[] rings =
        each(parts, ring -> FACTORY.createLinearRing(coordinates(ring)), LinearRing[]::new);
    return rings.length == 0
        ? FACTORY.createPolygon()
        : FACTORY.createPolygon(rings[0], Arrays.copyOfRange(rings, 1, rings.length));
  }

  private static Coordinate[] coordinates(JsonNode positions) {
    return each(positions, GeoJsonGeometry::coordinate, Coordinate[]::new);
  }

  private static Coordinate coordinate(JsonNode position) {
    if (!position.path(0).isNumber() || !position.path(1).isNumber()) {
      throw new IllegalArgumentException(
          "expected a position of two numbers, but found " + Texts.quoted(position.toString()));
    }
    return new Coordinate(
        position.path(0).doubleValue(),
        position.path(1).doubleValue(),
        position.path(2).asDouble(Coordinate.NULL_ORDINATE));
  }

  private static <T> T[] each(JsonNode array, Function<JsonNode, T> read, IntFunction<T[]> create) {
    if (!array.isArray()) {
      throw new IllegalArgumentException(
          "expected an array, but found " + Texts.quoted(array.toString()));
    }
    T[] elements = create.apply(array.size());
    Arrays.setAll(elements, i -> read.apply(array.get(i)));
    return elements;
  }
}
