package dev.rangefinder.benchmarks.joins;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.math.Quantiles;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Rows;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;

/**
 * Times each form of join that the index serves against a plain distance join, at two sizes. The
 * rows are as dense at both, and each form finds about ten partners for a row of the smaller table.
 */
public final class FormsBenchmark {
  private static final int FEW = 3_000;
  private static final int GROWTH = 10;
  private static final int WARM_UP_ROUNDS = 4;
  private static final int ROUNDS = 5;

  /** There is one row of the larger table to each square of this side, in degrees. */
  private static final double SPACING = 0.01;

  private static final List<Column> COLUMNS =
      List.of(
          new Column("id", ColumnType.INTEGER),
          new Column("lo", ColumnType.INTEGER),
          new Column("hi", ColumnType.INTEGER),
          new Column("t", ColumnType.TIMESTAMP),
          new Column("x", ColumnType.REAL),
          new Column("y", ColumnType.REAL),
          new Column("x2", ColumnType.REAL),
          new Column("y2", ColumnType.REAL),
          new Column("geom", ColumnType.GEOMETRY));

  private static final String PAIRS = "few a, many b WHERE ";

  /** What follows FROM. The first is the one that the others are measured by. */
  private static final ImmutableMap<String, String> FORMS =
      ImmutableMap.<String, String>builder()
          .put("distance", PAIRS + "ST_DWithin(a.geom, b.geom, 0.018)")
          .put("metres", PAIRS + "ST_DistanceSphere(a.geom, b.geom) < 2000")
          .put("scaled distance", PAIRS + "ST_Distance(a.geom, b.geom) * 111 < 2")
          .put("value in range", PAIRS + "b.lo BETWEEN a.lo AND a.hi")
          .put("overlapping intervals", PAIRS + "a.lo < b.hi - 500 AND b.lo < a.hi - 500")
          .put("band of time", PAIRS + "b.t BETWEEN a.t AND a.t + INTERVAL '10' MINUTE")
          .put("bands of coordinates", PAIRS + "ABS(a.x - b.x) < 0.016 AND ABS(a.y - b.y) < 0.016")
          .put("box", PAIRS + "b.x BETWEEN a.x AND a.x2 AND b.y BETWEEN a.y AND a.y2")
          .put(
              "or", PAIRS + "ST_DWithin(a.geom, b.geom, 0.013) OR b.lo BETWEEN a.lo + 500 AND a.hi")
          .put(
              "nearest by LATERAL",
              """
              few a, LATERAL (
                SELECT b.id FROM many b ORDER BY ST_Distance(a.geom, b.geom) LIMIT 10) n""")
          .put(
              "nearest by ROW_NUMBER",
              """
              (SELECT ROW_NUMBER() OVER (PARTITION BY a.id ORDER BY ST_Distance(a.geom, b.geom)) n
               FROM few a, many b) WHERE n <= 10""")
          .build();

  private FormsBenchmark() {}

  /** Runs the benchmark. */
  public static void main(String[] arguments) throws SQLException {
    Map<String, Timings> small = new HashMap<>();
    Map<String, Timings> large = new HashMap<>();
    try (Connection ofSmall = connect(FEW);
        Connection ofLarge = connect(GROWTH * FEW)) {
      for (int round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
        for (Map.Entry<String, String> form : FORMS.entrySet()) {
          small.computeIfAbsent(form.getKey(), any -> new Timings()).run(ofSmall, form.getValue());
          large.computeIfAbsent(form.getKey(), any -> new Timings()).run(ofLarge, form.getValue());
        }
      }
    }
    System.out.printf("%-24s %8s %8s %14s %12s%n", "", "rows", "ms", "over distance", "10 x rows");
    double plain = requireNonNull(small.get("distance")).median();
    for (String form : FORMS.keySet()) {
      Timings own = requireNonNull(small.get(form));
      double growth = requireNonNull(large.get(form)).median() / own.median();
      System.out.printf(
          "%-24s %8d %8.1f %14.1f %12.1f%n",
          form, own.rows, own.median(), own.median() / plain, growth);
    }
  }

  private static Connection connect(int few) throws SQLException {
    int many = 10 * few;
    Map<String, MemoryTable> tables = Map.of("few", table(few, many), "many", table(many, many));
    return Leg.RANGEFINDER.connect(new JoinWorkload(List.of(), tables, true));
  }

  /** Rows that are spread over room for so many. */
  private static MemoryTable table(int count, int room) {
    Random random = new Random(count);
    GeometryFactory factory = new GeometryFactory();
    double side = SPACING * Math.sqrt(room);
    List<@Nullable Object[]> rows = new ArrayList<>();
    for (long id = 0; id < count; id++) {
      long low = random.nextLong(100L * room);
      long time = random.nextLong(Duration.ofMinutes(room).toMillis());
      double x = side * random.nextDouble();
      double y = side * random.nextDouble();
      double size = SPACING * 6.3;
      rows.add(
          new Object[] {
            id,
            low,
            low + random.nextInt(2000),
            time,
            x,
            y,
            x + size * random.nextDouble(),
            y + size * random.nextDouble(),
            factory.createPoint(new Coordinate(x, y))
          });
    }
    return new MemoryTable(Rows.of(COLUMNS, rows));
  }

  /** The runs of one form at one size, from its text to its count. */
  private static final class Timings {
    private final List<Double> millis = new ArrayList<>();
    private long rows;

    void run(Connection connection, String from) throws SQLException {
      long start = System.nanoTime();
      try (Statement statement = connection.createStatement();
          ResultSet result = statement.executeQuery("SELECT COUNT(*) FROM " + from)) {
        rows = result.next() ? result.getLong(1) : 0;
      }
      millis.add((System.nanoTime() - start) / 1e6);
    }

    double median() {
      return Quantiles.median().compute(millis.subList(WARM_UP_ROUNDS, millis.size()));
    }
  }
}
