package dev.rangefinder.calcite.internal.exec;

import static dev.rangefinder.calcite.testing.SideBySide.row;

import dev.rangefinder.calcite.testing.ListTable;
import dev.rangefinder.calcite.testing.SideBySide;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/** Runs joins of tables that are larger than a small heap, and prints their results. */
public final class LargeJoins {
  /** Each takes over 1 kB, so either table takes over 150 MB. */
  static final int ROWS = 150_000;

  private LargeJoins() {}

  public static void main(String[] queries) throws SQLException {
    try (SideBySide engines = tables(new AtomicInteger())) {
      for (String sql : queries) {
        System.out.println(SideBySide.rows(engines.ours, sql).get(0));
      }
    }
  }

  /** Only {@code tiny} has statistics, so that the plugin takes the large tables to be small. */
  static SideBySide tables(AtomicInteger rowsRead) throws SQLException {
    GeometryFactory shapes = new GeometryFactory();
    IntFunction<Geometry> point = i -> shapes.createPoint(new Coordinate(i % 500, i / 500));
    ListTable big =
        new ListTable("id INTEGER, pad VARCHAR, g GEOMETRY", List.of()) {
          @Override
          public Enumerable<Object[]> scan(DataContext context) {
            return Linq4j.asEnumerable(
                () ->
                    IntStream.range(0, ROWS)
                        .peek(i -> rowsRead.incrementAndGet())
                        .mapToObj(i -> row(i, "x".repeat(1000) + i, point.apply(i)))
                        .iterator());
          }
        };
    Geometry disc = point.apply(0).buffer(0.4, 250);
    return new SideBySide("")
        .table("discs", "id INTEGER, g GEOMETRY", 4000, i -> row(i, disc))
        .table("big", big)
        .table("big2", big)
        .table("tiny", "id INTEGER, g GEOMETRY", 3, i -> row(i, point.apply(i)))
        .table("unknown_size", "id INTEGER, g GEOMETRY", 3, i -> row(i, point.apply(i)))
        .analyze("tiny");
  }
}
