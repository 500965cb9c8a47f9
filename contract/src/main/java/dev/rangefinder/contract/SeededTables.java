package dev.rangefinder.contract;

import dev.rangefinder.region.Region;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Place;
import dev.rangefinder.table.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/** Small seeded tables, and their geometries, which lie mostly within 0 to 100 on both axes. */
class SeededTables {
  static final Place PLACE = Place.of(0);
  static final List<ColumnType> PLACELESS_TYPES =
      List.of(ColumnType.INTEGER, ColumnType.REAL, ColumnType.TEXT, ColumnType.TEXT);
  private static final GeometryFactory FACTORY = new GeometryFactory();

  /** A window round all ordinary rows. */
  public static final Region EVERYWHERE = window(-1e3, -1e3, 1e3, 1e3);

  SeededTables() {}

  static Geometry point(double x, double y) {
    return FACTORY.createPoint(new Coordinate(x, y));
  }

  public static Region window(double minX, double minY, double maxX, double maxY) {
    return new Region.Window(PLACE, minX, minY, maxX, maxY);
  }

  /** Returns a rectangle, line or point. */
  public static Geometry box(double x, double y, double width, double height) {
    return FACTORY.toGeometry(new Envelope(x, x + width, y, y + height));
  }

  public static Geometry union(Geometry... parts) {
    return FACTORY.buildGeometry(List.of(parts));
  }

  public static Geometry empty() {
    return FACTORY.createPolygon();
  }

  /** Returns boxes of up to a size in three clusters, one cluster after another. */
  public static List<Geometry> clustered(int count, double size) {
    Random random = new Random(count);
    List<Geometry> boxes = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int cluster = 3 * i / count;
      boxes.add(
          box(
              20 + 30 * cluster + (2 + 2 * cluster) * random.nextGaussian(),
              70 - 20 * cluster + 5 * random.nextGaussian(),
              size * random.nextDouble(),
              size * random.nextDouble()));
    }
    return boxes;
  }

  /** Returns a table of one column. */
  public static Rows of(List<? extends @Nullable Geometry> geometries) {
    List<@Nullable Object[]> rows = new ArrayList<>();
    geometries.forEach(geometry -> rows.add(new Object[] {geometry}));
    return Rows.of(List.of(new Column("geom", ColumnType.GEOMETRY)), rows);
  }

  /** Returns a table of points, a whole number and a real that follow them, and a text. */
  public static Rows mixed(int count) {
    Random random = new Random(count);
    List<@Nullable Object[]> rows = new ArrayList<>();
    for (Geometry point : clustered(count, 0)) {
      long level = Math.round(point.getCoordinate().x / 10 + random.nextGaussian());
      double depth = point.getCoordinate().y + 10 * random.nextDouble();
      rows.add(new Object[] {point, level, depth, "class " + level % 3});
    }
    return of(rows, ColumnType.GEOMETRY, ColumnType.INTEGER, ColumnType.REAL, ColumnType.TEXT);
  }

  /** Returns a table whose columns are named c0, c1 and so on. */
  public static Rows of(List<@Nullable Object[]> rows, ColumnType... types) {
    return Rows.of(
        IntStream.range(0, types.length).mapToObj(i -> new Column("c" + i, types[i])).toList(),
        rows);
  }

  /** Returns a table without a place, in which each value tells the third that its row is in. */
  static Rows placeless(int count) {
    Random random = new Random(count);
    List<@Nullable Object[]> rows = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int third = 3 * i / count;
      long number = 1000L * third + random.nextInt(900);
      double real = number + random.nextDouble(90);
      rows.add(
          new Object[] {
            number, real, third + " sort " + number % 4, third + " class " + number % 2
          });
    }
    return of(rows, PLACELESS_TYPES.toArray(ColumnType[]::new));
  }

  static List<@Nullable Object[]> list(Rows table) {
    List<@Nullable Object[]> rows = new ArrayList<>();
    for (int part = 0; part < table.parts(); part++) {
      table.scan(part, row -> rows.add(row.clone()));
    }
    return rows;
  }
}
