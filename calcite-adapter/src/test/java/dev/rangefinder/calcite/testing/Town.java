package dev.rangefinder.calcite.testing;

import dev.rangefinder.analysis.Analyzer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;

/** Seeded tables in the square from (0, 0) to (100, 100), with a dense centre round (20, 20). */
public final class Town {
  public static final String SHOP_COLUMNS =
      "id INTEGER, kind VARCHAR, price DOUBLE, floors INTEGER, opened DATE, seen TIMESTAMP,"
          + " licensed BOOLEAN, lon DOUBLE, lat DOUBLE, geom GEOMETRY";

  private static final GeometryFactory GEOMETRIES = new GeometryFactory();
  private static final List<String> KINDS =
      List.of("bakery", "bakery", "bakery", "bar", "bar", "books", "cafe", "florist");

  private Town() {}

  /** 3,000 points, half of them in the centre and none east of 80. A tenth have no price. */
  public static ListTable shops() {
    Random random = new Random(1);
    List<Object[]> rows = new ArrayList<>();
    for (int id = 0; id < 3000; id++) {
      double x = id % 2 == 0 ? 20 + 4 * random.nextGaussian() : 80 * random.nextDouble();
      double y = id % 2 == 0 ? 20 + 4 * random.nextGaussian() : 100 * random.nextDouble();
      int opened = (int) LocalDate.of(2010, 1, 1).toEpochDay() + random.nextInt(3652);
      rows.add(
          new Object[] {
            id,
            KINDS.get(random.nextInt(KINDS.size())),
            random.nextInt(10) == 0 ? null : (Double) (100 * random.nextDouble()),
            1 + random.nextInt(6),
            opened,
            86_400_000L * opened + random.nextInt(86_400_000),
            random.nextInt(5) == 0,
            x,
            y,
            point(x, y)
          });
    }
    return new ListTable(SHOP_COLUMNS, rows);
  }

  /** 100 squares that tile the town, numbered along its rows. */
  public static ListTable districts() {
    List<Object[]> rows = new ArrayList<>();
    for (int id = 0; id < 100; id++) {
      double x = 10.0 * (id % 10);
      double y = id - id % 10;
      Geometry square = GEOMETRIES.toGeometry(new Envelope(x, x + 10, y, y + 10));
      rows.add(new Object[] {id, "ward " + id % 7, square});
    }
    return new ListTable("id INTEGER, ward VARCHAR, geom GEOMETRY", rows);
  }

  /** 600 points, spread evenly over the southern half. */
  public static ListTable stops() {
    Random random = new Random(2);
    List<Object[]> rows = new ArrayList<>();
    for (int id = 0; id < 600; id++) {
      double x = 100 * random.nextDouble();
      double y = 50 * random.nextDouble();
      rows.add(new Object[] {id, (int) (x / 10) + 10 * (int) (y / 10), point(x, y)});
    }
    return new ListTable("id INTEGER, district INTEGER, geom GEOMETRY", rows);
  }

  /** A database with the three tables, analysed. */
  public static Database analyzed(Analyzer analyzer) {
    return new Database()
        .analyzed("shops", shops(), analyzer)
        .analyzed("districts", districts(), analyzer)
        .analyzed("stops", stops(), analyzer);
  }

  /** One such database for all the tests that only read it. */
  public static Database shared() {
    return Shared.DATABASE;
  }

  public static Point point(double x, double y) {
    return GEOMETRIES.createPoint(new Coordinate(x, y));
  }

  private static final class Shared {
    static final Database DATABASE =
        analyzed(Analyzer.create().budget(32 * 1024)).with("unanalyzed", stops().knowingSize());
  }
}
