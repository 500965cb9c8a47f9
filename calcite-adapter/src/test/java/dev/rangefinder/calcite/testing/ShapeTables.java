package dev.rangefinder.calcite.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/** Seeded and regular tables with a geometry {@code g}, and its bounds if they are asked for. */
public final class ShapeTables {
  private static final GeometryFactory GEOMETRIES = new GeometryFactory();

  private ShapeTables() {}

  /** The squares of a grid with so many to a side. */
  public static List<Geometry> squares(int count, double side, double x, double y) {
    return grid(count, side, x, y, GEOMETRIES::toGeometry);
  }

  /** Their south-western corners. */
  public static List<Geometry> corners(int count, double side, double x, double y) {
    return grid(count, side, x, y, box -> Town.point(box.getMinX(), box.getMinY()));
  }

  /** Their southern sides. */
  public static List<Geometry> sides(int count, double side, double x, double y) {
    return grid(
        count, side, x, y, box -> line(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMinY()));
  }

  private static List<Geometry> grid(
      int count, double side, double x, double y, Function<Envelope, Geometry> shape) {
    List<Geometry> shapes = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        shapes.add(
            shape.apply(
                new Envelope(x + i * side, x + (i + 1) * side, y + j * side, y + (j + 1) * side)));
      }
    }
    return shapes;
  }

  /** Shapes of a dimension, up to 12 across, spread evenly from (0, 0) to (100, 100). */
  public static List<Geometry> scattered(int dimension, int count, long seed) {
    Random random = new Random(seed);
    return Stream.generate(
            () -> {
              double x = 100 * random.nextDouble();
              double y = 100 * random.nextDouble();
              double size = 2 + 10 * random.nextDouble();
              double angle = 2 * Math.PI * random.nextDouble();
              return switch (dimension) {
                case 0 -> Town.point(x, y);
                case 1 -> line(x, y, x + size * Math.cos(angle), y + size * Math.sin(angle));
                default -> Town.point(x, y).buffer(size / 3, 2);
              };
            })
        .limit(count)
        .toList();
  }

  private static Geometry line(double fromX, double fromY, double toX, double toY) {
    return GEOMETRIES.createLineString(
        new Coordinate[] {new Coordinate(fromX, fromY), new Coordinate(toX, toY)});
  }

  public static ListTable of(List<Geometry> shapes) {
    return new ListTable("g GEOMETRY", shapes.stream().map(shape -> new Object[] {shape}).toList());
  }

  /** With the bounds, and a {@code noise} that is distributed like them but unrelated. */
  public static ListTable withBounds(List<Geometry> shapes) {
    Random random = new Random(-1);
    List<Object[]> rows = new ArrayList<>();
    for (Geometry shape : shapes) {
      Envelope box = shape.getEnvelopeInternal();
      rows.add(
          new Object[] {
            shape,
            box.getMinX(),
            box.getMinY(),
            box.getMaxX(),
            box.getMaxY(),
            100 * random.nextDouble()
          });
    }
    return new ListTable(
        "g GEOMETRY, x0 DOUBLE, y0 DOUBLE, x1 DOUBLE, y1 DOUBLE, noise DOUBLE", rows);
  }
}
