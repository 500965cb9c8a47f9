package dev.rangefinder.testing;

import dev.rangefinder.internal.toolkit.region.RegionMatcher;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Place;
import dev.rangefinder.table.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

/** Small seeded tables, and exact counts over them. */
public final class Tables {
  public static final GeometryFactory FACTORY = new GeometryFactory();
  public static final Place PLACE = Place.of(0);

  private Tables() {}

  /** Columns written as "name TYPE". */
  public static List<Column> columns(String... specs) {
    return Arrays.stream(specs)
        .map(spec -> spec.split(" "))
        .map(s -> new Column(s[0], ColumnType.valueOf(s[1])))
        .toList();
  }

  public static Rows generate(
      List<Column> columns, int size, BiFunction<Integer, Random, Object[]> row) {
    Random random = new Random(size);
    return Rows.of(columns, IntStream.range(0, size).mapToObj(i -> row.apply(i, random)).toList());
  }

  public static Rows geometries(int size, BiFunction<Integer, Random, Geometry> geometry) {
    return generate(
        columns("geom GEOMETRY"), size, (i, random) -> new Object[] {geometry.apply(i, random)});
  }

  public static Point point(double x, double y) {
    return FACTORY.createPoint(new Coordinate(x, y));
  }

  /** A point in one of eight towns of different sizes, within about 100 of the origin. */
  public static Point townPoint(Random random) {
    int town = random.nextInt(1 + random.nextInt(8));
    return point(
        10 + town * 37 % 80 + random.nextGaussian() * 3,
        10 + town * 53 % 80 + random.nextGaussian() * 3);
  }

  public static Geometry box(double minX, double minY, double maxX, double maxY) {
    return FACTORY.toGeometry(new Envelope(minX, maxX, minY, maxY));
  }

  public static Geometry wkt(String text) {
    try {
      return new WKTReader().read(text);
    } catch (ParseException e) {
      throw new IllegalArgumentException(e);
    }
  }

  public static List<Object[]> list(Rows rows) {
    List<Object[]> list = new ArrayList<>();
    for (int part = 0; part < rows.parts(); part++) {
      rows.scan(part, row -> list.add(row.clone()));
    }
    return list;
  }

  public static long count(Rows rows, Region region) {
    return list(rows).stream().filter(RegionMatcher.of(region)).count();
  }

  public static double estimate(TableStatistics statistics, Region region) {
    return statistics.estimate(region).orElseThrow().rows();
  }

  public static double qError(double estimate, double truth) {
    double ratio = Math.max(1, estimate) / Math.max(1, truth);
    return Math.max(ratio, 1 / ratio);
  }
}
