package dev.rangefinder.files.internal.value;

import static dev.rangefinder.files.internal.value.GeometryText.FACTORY;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/**
 * Reads the WKT that nearly all files hold: upper case, two dimensions, no empty parts. The
 * tokenizer in JTS's own reader would take most of the time of loading a table.
 */
final class PlainWkt {
  private final char[] text;
  private int at;

  private PlainWkt(String text, int start) {
    this.text = text.toCharArray();
    this.at = start;
  }

  /** Returns the geometry, or null if the text is anything but plain and valid. */
  static @Nullable Geometry read(String text) {
    int bracket = text.indexOf('(');
    if (bracket < 0) {
      return null;
    }
    PlainWkt reader = new PlainWkt(text, bracket);
    try {
      Geometry geometry = reader.geometry(text.substring(0, bracket).strip());
      return reader.at == text.length() ? geometry : null;
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  private @Nullable Geometry geometry(String type) {
    return switch (type) {
      case "POINT" -> point();
      case "LINESTRING" -> line();
      case "POLYGON" -> polygon();
      case "MULTILINESTRING" ->
          FACTORY.createMultiLineString(listOf(this::line).toArray(LineString[]::new));
      case "MULTIPOLYGON" ->
          FACTORY.createMultiPolygon(listOf(this::polygon).toArray(Polygon[]::new));
      default -> null;
    };
  }

  private Point point() {
    expect('(');
    Coordinate coordinate = coordinate();
    expect(')');
    return FACTORY.createPoint(coordinate);
  }

  private LineString line() {
    return FACTORY.createLineString(coordinates());
  }

  private Polygon polygon() {
    List<LinearRing> rings = listOf(() -> FACTORY.createLinearRing(coordinates()));
    return FACTORY.createPolygon(
        rings.get(0), rings.subList(1, rings.size()).toArray(LinearRing[]::new));
  }

  private Coordinate[] coordinates() {
    return listOf(this::coordinate).toArray(Coordinate[]::new);
  }

  private <T> List<T> listOf(Supplier<T> element) {
    List<T> elements = new ArrayList<>();
    expect('(');
    do {
      elements.add(element.get());
    } while (accept(','));
    expect(')');
    return elements;
  }

  private Coordinate coordinate() {
    return new Coordinate(number(), number());
  }

  private double number() {
    skipSpaces();
    int start = at;
    while (at < text.length && text[at] >= '-' && text[at] <= '9') {
      at++;
    }
    return NumberInput.parseDouble(text, start, at - start, true);
  }

  private void expect(char symbol) {
    if (!accept(symbol)) {
      throw new IllegalArgumentException("expected " + symbol);
    }
  }

  private boolean accept(char symbol) {
    skipSpaces();
    boolean found = at < text.length && text[at] == symbol;
    if (found) {
      at++;
    }
    return found;
  }

  private void skipSpaces() {
    while (at < text.length && text[at] == ' ') {
      at++;
    }
  }
}
