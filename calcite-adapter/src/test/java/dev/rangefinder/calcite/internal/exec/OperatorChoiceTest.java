package dev.rangefinder.calcite.internal.exec;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Date;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.calcite.adapter.java.ReflectiveSchema;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which operator a query gets. The class is public for the sake of generated code. */
public class OperatorChoiceTest {
  /** A schema of one table. */
  public static class Log {
    public final Visit[] visits = {new Visit(1, 1), new Visit(2, 3), new Visit(30, 4)};
  }

  /** A row with primitive fields and a date. */
  public static class Visit {
    public final int x;
    public final double y;
    public final Date seen;

    Visit(int x, double y) {
      this.x = x;
      this.y = y;
      this.seen = Date.valueOf("2020-01-" + x);
    }
  }

  private static TwoEngines engines;

  @BeforeAll
  static void addTables() throws SQLException {
    RandomGeometries geometries = new RandomGeometries(new Random(1), false);
    List<Object[]> rows =
        IntStream.range(0, 30)
            .mapToObj(id -> new Object[] {id, id % 3, 0.5, geometries.next()})
            .toList();
    engines = new TwoEngines();
    engines.table("few", rows.subList(0, 10), 10);
    engines.table("many", rows, 1000);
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
          few a JOIN many b ON ST_Contains(a.geom, b.geom)            | inner | right
          few a LEFT JOIN many b ON ST_DWithin(a.geom, b.geom, [0.5]) | left  | left
          many a LEFT JOIN few b ON ST_DWithin(a.geom, b.geom, a.r)   | left  | right
          few a FULL JOIN many b ON ST_Distance(a.geom, b.geom) < 2   | full  | left
          few a, many b WHERE ST_Distance(a.geom, b.geom) BETWEEN 1 AND 2 | inner | right
          few a WHERE EXISTS (SELECT 1 FROM many b WHERE ST_Touches(a.geom, b.geom)) | semi | left
          many a WHERE NOT EXISTS (SELECT 1 FROM few b WHERE ST_Within(a.geom, b.geom)) | anti | right
          """)
  void indexesTheSmallerInput(String from, String type, String side) throws SQLException {
    assertThat(engines.plan("SELECT a.id FROM " + from))
        .containsOnlyOnce("Join(")
        .contains("EnumerableSpatialJoin", "joinType=[" + type + "], index=[" + side + "]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ST_Disjoint(a.geom, b.geom)", "ST_DWithin(a.geom, b.geom, a.r + b.r)"})
  void loopsOnlyWithoutAKey(String condition) throws SQLException {
    String sql = "SELECT a.id FROM few a, many b WHERE " + condition;
    assertThat(engines.plan(sql)).contains("EnumerableLoopJoin");
    assertThat(engines.plan(sql + " AND a.id + 1 = b.id")).contains("EnumerableKeyJoin");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ST_DWithin(geom, ST_Point(3, 3), [0.5])",
        "k = 1 OR NOT ST_Intersects(ST_Buffer(ST_Point(3, 3), [2.5]), geom)",
        "ST_Within(geom, ST_GeomFromText('POLYGON((0 0, 9 0, 9 9, 0 0))')) AND k < 2"
      })
  void filtersOnPreparedGeometries(String condition) throws SQLException {
    String sql = "SELECT id FROM many WHERE " + condition;
    assertThat(engines.plan(sql)).contains("EnumerableSpatialFilter");
    assertThat(engines.rows(sql)).isNotEmpty().isEqualTo(engines.stockRows(sql));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT ST_Area(ST_Buffer(geom, [0.5])), ST_Area(ST_Buffer(geom, [0.5], 2)) FROM few",
        "SELECT ST_DWithin(geom, ST_Point(1, 1), [CAST(k AS DECIMAL(3, 1))]) FROM few",
        "SELECT a.id, (SELECT COUNT(*) FROM many b WHERE ST_DWithin(a.geom, b.geom, [0.5])) FROM few a",
        "SELECT id FROM few WHERE k IN (SELECT k FROM many WHERE ST_DWithin(geom, ST_Point(1, 1), [0.5]))",
        "SELECT geom FROM few WHERE ST_Intersects(geom, ST_MakeEnvelope(0, 0, 5, 5)) UNION SELECT geom FROM few",
        "SELECT id FROM (SELECT id, (SELECT MIN(k) FROM many b WHERE b.id = a.k) FROM few a UNION ALL"
            + " SELECT id, k FROM few c WHERE EXISTS (SELECT 1 FROM many d WHERE ST_Intersects(c.geom, d.geom)))",
        "SELECT COUNT(*) FROM few a, many b, few c WHERE ST_Intersects(a.geom, b.geom)",
        "SELECT a.id, t.id FROM few a, LATERAL (SELECT b.id FROM many b, few c"
            + " WHERE ST_DWithin(b.geom, c.geom, a.r) AND b.k = a.k ORDER BY 1 LIMIT 2) t",
        "SELECT a.id, b.id FROM few a, many b WHERE ST_Intersects(a.geom, b.geom) ORDER BY 2, 1 LIMIT 5"
      })
  void givesStockRows(String sql) throws SQLException {
    assertThat(engines.rows(sql)).isNotEmpty().isEqualTo(engines.stockRows(sql));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM log.visits v RIGHT JOIN many m ON ST_DWithin(ST_Point(v.x, v.y), m.geom, [0.5])",
        "SELECT v.seen, v.x FROM log.visits v, many m"
            + " WHERE ST_Intersects(ST_Point(v.x, v.y), m.geom) AND EXTRACT(DAY FROM v.seen) > m.k",
        "SELECT EXTRACT(DAY FROM seen), x + 1 FROM log.visits WHERE ST_DWithin(ST_Point(x, y), ST_Point(1, 1), [2.5])"
      })
  void readsRowsThatAreObjects(String sql) throws SQLException {
    engines.schema("log", new ReflectiveSchema(new Log()));
    assertThat(engines.plan(sql)).contains("EnumerableSpatial");
    assertThat(engines.rows(sql)).isNotEmpty().isEqualTo(engines.stockRows(sql));
  }

  @Test
  void leavesAPlanWithNoStatisticsAndNothingSpatialToCalcite() throws SQLException {
    String sql = "SELECT a.id FROM few a, many b, few c WHERE a.k = b.k AND b.id < c.id";
    assertThat(engines.plan(sql)).isEqualTo(engines.stockRows("EXPLAIN PLAN FOR " + sql).get(0));
  }

  @Test
  void takesDistancesAndWindowsFromParameters() throws SQLException {
    String sql =
        """
        SELECT a.id, b.id FROM few a, many b
        WHERE ST_DWithin(a.geom, b.geom, CAST(? AS DOUBLE))
          AND ST_Intersects(b.geom, ST_GeomFromText(CAST(? AS VARCHAR)))
        """;
    Object[] parameters = {1.5, "LINESTRING(0 0, 7 7)"};
    assertThat(engines.plan(sql, parameters))
        .contains("EnumerableSpatialJoin", "EnumerableSpatialFilter");
    assertThat(engines.rows(sql, parameters))
        .isNotEmpty()
        .isEqualTo(engines.stockRows(sql, parameters));
  }
}
