package dev.rangefinder.calcite.internal.database;

import static dev.rangefinder.calcite.testing.SideBySide.row;
import static dev.rangefinder.calcite.testing.SideBySide.rows;
import static dev.rangefinder.calcite.testing.SideBySide.update;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.calcite.testing.CountingSource;
import dev.rangefinder.calcite.testing.Database;
import dev.rangefinder.calcite.testing.ListTable;
import dev.rangefinder.calcite.testing.SideBySide;
import dev.rangefinder.catalog.StatisticsCatalog;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Queries and writes on PostGIS, in a database that sorts text as English does. */
class PostgresPlansTest {
  private static final String SERVER = System.getenv("RANGEFINDER_POSTGIS_URL");
  private static final List<String> STEMS = List.of("de Kalb", "Decatur", "apple", "Banana");
  private static final String TABLES =
      """
      CREATE EXTENSION postgis;
      CREATE TABLE town AS SELECT i AS id, (ARRAY['de Kalb', 'Decatur', 'apple', 'Banana'])[i % 4 + 1] || i AS name,
        ST_Point(i, 0) AS geom, i::float AS x FROM generate_series(0, 599) i;
      CREATE TABLE spot AS SELECT i AS id, ST_Point(i % 100, i / 100) AS geom FROM generate_series(0, 19999) i;
      INSERT INTO spot VALUES (-1, 'POINT EMPTY'), (-2, NULL);
      CREATE INDEX ON spot USING gist (geom);
      CREATE TABLE park AS SELECT 1 AS id, ST_MakeEnvelope(9.5, 9.5, 12.5, 12.5) AS geom;
      CREATE TABLE closed AS SELECT generate_series(2, 4) AS id;
      CREATE TABLE well (id int, depth numeric DEFAULT 1.25, tag uuid, geom geometry(Point, 4326));
      """;

  private static String url;
  private static Connection direct;
  private static CountingSource database;

  @BeforeAll
  static void createTables() throws SQLException {
    assumeTrue(SERVER != null, "no server; run under bin/with-postgis");
    onServer("CREATE DATABASE plans TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'en-US'");
    url = SERVER.replace("/postgres?", "/plans?");
    direct = DriverManager.getConnection(url);
    update(direct, TABLES);
    database = new CountingSource(url);
  }

  @AfterAll
  static void dropTables() throws SQLException {
    if (url != null) {
      onServer("DROP DATABASE plans WITH (FORCE)");
    }
  }

  private static void onServer(String sql) throws SQLException {
    try (Connection server = DriverManager.getConnection(SERVER)) {
      update(server, sql);
    }
  }

  private static SideBySide engines(boolean isAnalyzed) throws SQLException {
    SideBySide engines =
        new SideBySide("")
            .database(database.source, "public")
            .table("listed", "id INTEGER, name VARCHAR", 600, i -> row(i, STEMS.get(i % 4) + i));
    return isAnalyzed ? engines.analyze("db.town", "db.spot", "db.park", "listed") : engines;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void textIsComparedWhereStockCalciteComparesIt(boolean isAnalyzed) throws SQLException {
    String early = "SELECT id FROM db.town WHERE name < 'c'";
    try (SideBySide engines = engines(isAnalyzed)) {
      assertThat(rows(engines.ours, "SELECT 1 FROM db.town t JOIN listed l ON t.name = l.name"))
          .hasSize(600);
      assertThat(engines.sameRows(early)).hasSize(300);
      assertThat(engines.sameRows(early + " AND ST_IsValid(ST_Point(x, x))")).hasSize(450);
      assertThat(rows(engines.ours, early + " AND ST_DWithin(geom, ST_Point(0, 0), 999)"))
          .hasSize(300);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void nineCopiesOfATableNeedOneConnection(boolean isAnalyzed) throws SQLException {
    StringBuilder sql = new StringBuilder("SELECT COUNT(*) FROM db.town t0");
    for (int i = 1; i < 9; i++) {
      sql.append(
          " JOIN db.town t%d ON t%1$d.id = t%d.id AND ST_Intersects(t%1$d.geom, t%2$d.geom)"
              .formatted(i, i - 1));
    }
    try (SideBySide engines = engines(isAnalyzed)) {
      database.reset();
      assertThat(rows(engines.ours, sql.toString())).containsExactly("600");
      assertThat(database.mostOpen).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          db.park p JOIN db.spot s ON ST_Contains(p.geom, s.geom)                          | 9
          db.spot s JOIN db.park p ON ST_DWithin(s.geom, p.geom, 0.6) AND s.id + 1 <> 0    | 21
          db.spot s JOIN db.park p ON ST_DWithin(s.geom, p.geom, 0.6)                      | 22
          db.park p LEFT JOIN db.spot s ON ST_Within(s.geom, p.geom)                       | 9
          db.spot s WHERE EXISTS (SELECT 1 FROM db.park p WHERE ST_Covers(p.geom, s.geom)) | 9
          """)
  void aSmallSidesExtentNarrowsTheOther(String from, String count) throws SQLException {
    for (boolean isAnalyzed : List.of(true, false)) {
      try (SideBySide engines = engines(isAnalyzed);
          PreparedStatement query = engines.ours.prepareStatement("SELECT COUNT(*) FROM " + from)) {
        database.reset();
        ResultSet result = query.executeQuery();
        assertThat(result.next()).isTrue();
        assertThat(result.getString(1)).isEqualTo(count);
        assertThat(database.rowsRead).isBetween(9, 30);
      }
    }
  }

  @Test
  void aSideThatIsKeptWholeIsNotNarrowed() throws SQLException {
    String sql =
        "SELECT COUNT(*) FROM db.spot s LEFT JOIN db.park p ON ST_Contains(p.geom, s.geom)";
    try (SideBySide engines = engines(true)) {
      assertThat(rows(engines.ours, sql)).containsExactly("20002");
    }
  }

  @Test
  void narrowingChangesNoEstimateAndTeachesNothing() throws SQLException {
    String join = "SELECT 1 FROM db.park p JOIN db.town t ON ST_DWithin(p.geom, t.geom, 11)";
    Rangefinder rangefinder = Rangefinder.of(StatisticsCatalog.inMemory());
    try (SideBySide engines = new SideBySide(rangefinder, "feedback=true")) {
      engines.database(database.source, "public").analyze("db.town", "db.park");
      assertThat(engines.plan(join)).contains("JdbcExtentFilter");
      assertThat(Database.estimate(engines.ours, join)).isBetween(7.0, 28.0);
      assertThat(rows(engines.ours, "EXPLAIN ANALYZE " + join).get(0))
          .doesNotContain("guess", "too high");
      assertThat(rows(engines.ours, join)).hasSize(15);
      rangefinder.flushFeedback();
      assertThat(Database.estimate(engines.ours, "SELECT * FROM db.town")).isEqualTo(600);
    }
  }

  @Test
  void aWindowFunctionRunsInTheDatabase() throws SQLException {
    String sql = "SELECT id, RANK() OVER (ORDER BY name) FROM db.town WHERE id < 9";
    try (SideBySide engines = engines(false)) {
      assertThat(rows(engines.ours, sql))
          .containsExactlyInAnyOrderElementsOf(rows(direct, sql.replace("db.", "")));
    }
  }

  @Test
  void writesGeometriesAndChangesRowsBySpatialTests() throws SQLException {
    String inBox = "ST_Within(geom, ST_MakeEnvelope(2.5, -1, 6.5, 1))";
    Map<String, Integer> counts = new LinkedHashMap<>();
    counts.put(
        "INSERT INTO db.well (id, geom) SELECT id, ST_Point(id, 0) FROM listed WHERE id < 9", 9);
    counts.put("INSERT INTO db.well (id, geom) VALUES (8, ST_GeomFromText('POINT(8 0)'))", 1);
    counts.put("UPDATE db.well SET depth = depth * 2, geom = ST_Point(id, 0.5) WHERE " + inBox, 4);
    counts.put("DELETE FROM db.well WHERE " + inBox + " AND id IN (SELECT id FROM db.closed)", 2);
    counts.put(
        "DELETE FROM db.well w WHERE EXISTS (SELECT 1 FROM db.closed c WHERE c.id = w.id)", 1);
    counts.put(
        "UPDATE db.well SET id = 9 WHERE id IN (SELECT id + 4 FROM db.closed) AND depth < 1.3", 3);
    counts.put(
        "DELETE FROM db.well w WHERE EXISTS"
            + " (SELECT 1 FROM db.town t WHERE t.id < 2 AND ST_DWithin(t.geom, w.geom, 0.1))",
        2);
    try (SideBySide engines = engines(true)) {
      for (Map.Entry<String, Integer> write : counts.entrySet()) {
        assertThat(update(engines.ours, write.getKey()))
            .as(write.getKey())
            .isEqualTo(write.getValue());
      }
    }
    assertThat(rows(direct, "SELECT id, depth, ST_AsEWKT(geom) FROM well ORDER BY 1, 3"))
        .containsExactly(
            "5 2.50 SRID=4326;POINT(5 0.5)",
            "6 2.50 SRID=4326;POINT(6 0.5)",
            "9 1.25 SRID=4326;POINT(7 0)",
            "9 1.25 SRID=4326;POINT(8 0)",
            "9 1.25 SRID=4326;POINT(8 0)");
  }

  @Test
  void aRowThatChangesAfterItWasReadUndoesTheWrite() throws SQLException {
    update(direct, "CREATE TABLE race AS SELECT generate_series(1, 3) AS id");
    ListTable meddling =
        new ListTable("id INTEGER", List.of(row(1), row(2), row(3))) {
          @Override
          public Enumerable<Object[]> scan(DataContext context) {
            return super.scan(context).where(PostgresPlansTest::touch);
          }
        };
    try (SideBySide engines = engines(false).table("meddling", meddling)) {
      String sql =
          "DELETE FROM db.race r WHERE EXISTS (SELECT 1 FROM meddling m"
              + " WHERE ST_Equals(ST_Point(m.id, 0), ST_Point(r.id, 0)))";
      assertThatThrownBy(() -> update(engines.ours, sql))
          .hasMessageContaining("changed after it was read");
    }
    assertThat(rows(direct, "SELECT id FROM race ORDER BY id")).containsExactly("1", "2", "3");
  }

  private static boolean touch(Object[] row) {
    try {
      return update(direct, "UPDATE race SET id = id WHERE id = 3") == 1;
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }
}
