package dev.rangefinder.files.internal.value;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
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
public final class GeoJsonGeometry {
  private static final GeometryFactory FACTORY = new GeometryFactory();

  private static final Pattern FIRST_MEMBER =
      Pattern.compile("\\{\\s*\"(?:type|coordinates|geometries|crs|bbox)\"");
  private static final Pattern TYPE =
      Pattern.compile(
          "\"type\"\\s*:\\s*\"(?:(?:Multi)?(?:Point|LineString|Polygon)|GeometryCollection)\"");
  private static final Pattern QUOTED_ORDINATE =
      Pattern.compile("-?\\d+(?:\\.\\d+)?(?:[eE][-+]?\\d+)?");

  private GeoJsonGeometry() {}

  /** Whether a text looks like a bare geometry. The rest is checked when it is read. */
  static boolean resembles(String text) {
    return FIRST_MEMBER.matcher(text).lookingAt()
        && TYPE.matcher(text).find()
        && (text.contains("\"coordinates\"") || text.contains("\"geometries\""))
        && !text.contains("\"geometry\"");
  }

  static Geometry read(String text) {
    return of(JsonText.parse(text));
  }

  /** Returns the geometry, or throws {@link IllegalArgumentException} with the cause. */
  public static Geometry of(JsonNode geometry) {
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
          throw new IllegalArgumentException(UserText.quoted(type) + " is not a type of geometry");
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
    if (!isOrdinate(position.path(0)) || !isOrdinate(position.path(1))) {
      throw new IllegalArgumentException(
          "expected a position of two numbers, but found " + UserText.quoted(position.toString()));
    }
    return new Coordinate(
        position.path(0).asDouble(),
        position.path(1).asDouble(),
        position.path(2).asDouble(Coordinate.NULL_ORDINATE));
  }

  /** Writers that quote every number quote these too. */
  private static boolean isOrdinate(JsonNode value) {
    return value.isNumber()
        || (value.isTextual() && QUOTED_ORDINATE.matcher(value.textValue()).matches());
  }

  private static <T> T[] each(JsonNode array, Function<JsonNode, T> read, IntFunction<T[]> create) {
    if (!array.isArray()) {
      throw new IllegalArgumentException(
          "expected an array, but found " + UserText.quoted(array.toString()));
    }
    T[] elements = create.apply(array.size());
    Arrays.setAll(elements, i -> read.apply(array.get(i)));
    return elements;
  }
}
