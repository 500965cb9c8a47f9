package dev.rangefinder.calcite.internal.exec;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/** Valid geometries on so small a grid that they often touch, overlap and coincide. */
public final class RandomGeometries {
  private static final GeometryFactory FACTORY = new GeometryFactory();
  private static final int GRID = 8;

  private final Random random;
  private final boolean withCollections;

  public RandomGeometries(Random random, boolean withCollections) {
    this.random = random;
    this.withCollections = withCollections;
  }

  public Geometry next() {
    Geometry geometry;
    do {
      geometry = any();
    } while (!geometry.isValid());
    return geometry;
  }

  /** Parts may be nested, collapsed or crossed, and holes may stray. */
  Geometry nextOfAnyValidity() {
    return switch (random.nextInt(5)) {
      case 0 -> point();
      case 1 -> FACTORY.createPolygon(ring(rectangle()), new LinearRing[] {ring(small(point()))});
      case 2 -> FACTORY.buildGeometry(List.of(rectangle(), small(point())));
      default -> any();
    };
  }

  private static Geometry small(Geometry point) {
    Coordinate corner = point.getCoordinate();
    return FACTORY.toGeometry(
        new Envelope(corner.x - 0.25, corner.x + 0.25, corner.y - 0.25, corner.y + 0.25));
  }

  private static LinearRing ring(Geometry polygon) {
    return ((Polygon) polygon).getExteriorRing();
  }

  private Geometry any() {
    return switch (random.nextInt(withCollections ? 13 : 12)) {
      case 0 -> FACTORY.createEmpty(random.nextInt(3));
      case 1, 2 -> point();
      case 3 -> line(2);
      case 4 -> line(2 + random.nextInt(30));
      case 5 -> rectangle();
      case 6 -> triangle();
      case 7 -> rectangle().difference(rectangle()).buffer(0);
      case 8 -> point().buffer(1 + random.nextInt(3), 1 + random.nextInt(12));
      case 9 -> several(this::point);
      case 10 -> several(() -> line(3));
      case 11 -> several(this::triangle);
      default -> FACTORY.createGeometryCollection(new Geometry[] {point(), line(2), triangle()});
    };
  }

  private Geometry several(Supplier<Geometry> part) {
    return FACTORY.buildGeometry(Stream.generate(part).limit(2 + random.nextInt(2)).toList());
  }

  private Geometry point() {
    return FACTORY.createPoint(coordinate());
  }

  private Geometry line(int vertices) {
    return FACTORY.createLineString(
        Stream.generate(this::coordinate).limit(vertices).toArray(Coordinate[]::new));
  }

  private Geometry rectangle() {
    Coordinate corner = coordinate();
    return FACTORY.toGeometry(
        new Envelope(
            corner.x,
            corner.x + 1 + random.nextInt(GRID),
            corner.y,
            corner.y + 1 + random.nextInt(GRID)));
  }

  private Geometry triangle() {
    Coordinate start = coordinate();
    return FACTORY.createPolygon(new Coordinate[] {start, coordinate(), coordinate(), start});
  }

  private Coordinate coordinate() {
    return new Coordinate(random.nextInt(GRID), random.nextInt(GRID));
  }
}
