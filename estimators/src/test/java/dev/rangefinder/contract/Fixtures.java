package dev.rangefinder.contract;

import dev.rangefinder.internal.region.RegionMatcher;
import dev.rangefinder.region.Region;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Rows;
import dev.rangefinder.testing.Tables;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Small seeded tables whose first column is a geometry, mostly within 0 to 100 on both axes. */
public final class Fixtures {
  /** A window round all ordinary rows. */
  public static final Region EVERYWHERE = window(-1e3, -1e3, 1e3, 1e3);

  private Fixtures() {}

  public static Region window(double minX, double minY, double maxX, double maxY) {
    return new Region.Window(Tables.PLACE, minX, minY, maxX, maxY);
  }

  /** Returns a rectangle, line or point. */
  public static Geometry box(double x, double y, double width, double height) {
    return Tables.box(x, y, x + width, y + height);
  }

  public static Geometry union(Geometry... parts) {
    return Tables.FACTORY.buildGeometry(List.of(parts));
  }

  public static Geometry empty() {
    return Tables.FACTORY.createPolygon();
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

  /** Returns the rows in a region, exactly. */
  public static List<@Nullable Object[]> select(Rows table, Region region) {
    return Tables.list(table).stream().filter(RegionMatcher.of(region)).toList();
  }
}
