package dev.rangefinder.calcite.internal.exec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.calcite.testing.Town;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Geometry;

/** Each form of join that the index serves gets it, and gives stock Calcite's rows. */
class IndexedFormsTest {
  private static TwoEngines engines;

  @BeforeAll
  static void addTables() throws SQLException {
    engines = new TwoEngines();
    engines.table("few", places(1, 40), 3_000);
    engines.table("many", places(2, 150), 30_000);
    engines.table("corners", grid(100, 0), 30_000);
    engines.table("middles", grid(90, 0.05), 3_000);
  }

  /** Each place twice. The corners round a middle are equally far from it, but for rounding. */
  private static List<Object[]> grid(int places, double shift) {
    List<Object[]> rows = new ArrayList<>();
    for (int id = 0; id < 2 * places; id++) {
      int column = id % 10;
      int row = id % places / 10;
      rows.add(new Object[] {id, 0, 0.0, Town.point(0.1 * column + shift, 0.1 * row + shift)});
    }
    return rows;
  }

  /** Places round the north pole and astride the antimeridian, and some NULLs. */
  private static List<Object[]> places(int seed, int count) {
    Random random = new Random(seed);
    List<Object[]> rows = new ArrayList<>();
    for (int id = 0; id < count; id++) {
      double east = 179 + 2 * random.nextDouble();
      Geometry place =
          id % 2 == 0
              ? Town.point(360 * random.nextDouble() - 180, 89 + random.nextDouble())
              : Town.point(east > 180 ? east - 360 : east, 2 * random.nextDouble());
      Object[] row = {id, random.nextInt(50), 10 * random.nextDouble(), place};
      if (id % 10 > 6) {
        row[id % 10 - 6] = null;
      }
      rows.add(row);
    }
    return rows;
  }

  @AfterAll
  static void close() throws SQLException {
    engines.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Range   | b.id BETWEEN a.id AND a.k
          Range   | b.r BETWEEN a.r - 0.25 AND a.r + 0.5
          Range   | a.id <= b.k AND b.id <= a.k AND a.r < b.r + 1
          Range   | ABS(a.r - b.r) < 0.5 AND ABS(a.k - b.k) <= 3
          Range   | ABS(a.r - b.r) < 0.1 OR a.k = b.k
          Spatial | ST_Distance(a.geom, b.geom) * 111 < 50
          Spatial | ST_DistanceSphere(a.geom, b.geom) < 40000
          Spatial | ST_DistanceSphere(a.geom, b.geom) / 1000 <= a.k
          Spatial | ST_DWithin(a.geom, b.geom, [0.2]) OR b.k BETWEEN a.k AND a.k + 1
          """)
  void indexesACondition(String operator, String condition) throws SQLException {
    String sql =
        "SELECT a.id, b.id FROM (SELECT * FROM few WHERE NOT ST_Equals(geom, ST_Point(0, 0))) a"
            + " LEFT JOIN many b ON "
            + condition;
    assertThat(engines.plan(sql)).contains("Enumerable" + operator + "Join");
    assertThat(engines.rows(sql)).hasSizeGreaterThan(40).isEqualTo(engines.stockRows(sql));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ST_Distance", "ST_DistanceSphere"})
  void findsTheNearestRows(String function) throws SQLException {
    String order = "ORDER BY %s(a.geom, b.geom), b.id".formatted(function);
    String ranked =
        """
        SELECT x, y FROM (
          SELECT a.id AS x, b.id AS y, ROW_NUMBER() OVER (PARTITION BY a.id %s) AS n
          FROM few a, many b WHERE b.k > 5)
        WHERE n <= 3"""
            .formatted(order);
    String lateral =
        "SELECT a.id, n.id FROM few a, LATERAL (SELECT b.id FROM many b WHERE b.k > 5 %s LIMIT 3) n"
            .formatted(order);
    List<String> expected = engines.stockRows(ranked);
    for (String sql : List.of(ranked, lateral)) {
      assertThat(engines.plan(sql)).contains("EnumerableNearestJoin");
      assertThat(engines.rows(sql)).hasSize(120).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ST_Distance(a.geom, b.geom)",
        "ST_Distance(a.geom, b.geom) * 60",
        "ST_DistanceSphere(a.geom, b.geom)",
        "ST_DistanceSphere(a.geom, b.geom) / 1852"
      })
  void ordersDistancesToTheirLastDigit(String distance) throws SQLException {
    String least = "SELECT a.id, MIN(%s) FROM middles a, corners b GROUP BY a.id";
    String ranked =
        """
        SELECT x, y FROM (
          SELECT a.id AS x, b.id AS y, RANK() OVER (PARTITION BY a.id ORDER BY %s) AS n
          FROM middles a, corners b)
        WHERE n = 1""";
    for (String form : List.of(ranked, least)) {
      String sql = form.formatted(distance);
      assertThat(engines.plan(sql)).contains("EnumerableNearestJoin");
      assertThat(engines.rows(sql)).as(form).isEqualTo(engines.stockRows(sql));
    }
  }
}
