package dev.rangefinder.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.abort;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.rangefinder.calcite.jdbc.PostgisSchemas;
import dev.rangefinder.calcite.jdbc.RangefinderDriver;
import dev.rangefinder.cli.internal.command.RangefinderCommand;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.ViewTable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A real database behind Calcite's JDBC adapter: 4,000 trees, of which 3,600 stand in the square
 * from (0, 0) to (6, 6) and 400 are spread east of it, and 100 plots of 10 by 10. The 60 wells of a
 * CSV file run along the x axis.
 */
class PostgisTest {
  private static final String URL = System.getenv("RANGEFINDER_POSTGIS_URL");
  private static final String TABLES =
      """
      CREATE SCHEMA land;
      CREATE TABLE land.trees (id integer, height integer, geom geometry(Geometry, 4326));
      INSERT INTO land.trees SELECT i, i % 10,
        ST_SetSRID(ST_Point(i % 60 / 10.0 + 0.05, i / 60 / 10.0 + 0.05), 4326)
        FROM generate_series(0, 3599) i;
      INSERT INTO land.trees SELECT 3600 + i, 30,
        ST_SetSRID(ST_Point(21 + i % 20 * 4, 1 + i / 20 * 4), 4326) FROM generate_series(0, 399) i;
      INSERT INTO land.trees VALUES (4000, NULL, NULL), (4001, NULL, 'SRID=4326;POINT EMPTY');
      CREATE INDEX ON land.trees USING gist (geom);
      CREATE TABLE land.plots AS SELECT i AS id,
        ST_MakeEnvelope(i % 10 * 10, i / 10 * 10, i % 10 * 10 + 10, i / 10 * 10 + 10, 4326) AS geom
        FROM generate_series(0, 99) i;
      CREATE TABLE land.arcs AS SELECT 'CIRCULARSTRING(0 0, 1 1, 2 0)'::geometry AS geom;
      CREATE VIEW land.fuse AS SELECT 1 / (50000 - i) AS id FROM generate_series(1, 50000) i;
      CREATE TABLE land."odd""; --" ("na""me" text, "ge'o""m 1" geometry);
      INSERT INTO land."odd""; --" SELECT 'decoy', 'POINT(1 1)' FROM generate_series(1, 100);
      """;
  private static final String MODEL =
      """
      {"version": "1.0", "schemas": [
        {"name": "pg", "type": "jdbc", "jdbcUrl": "%s", "jdbcSchema": "land"},
        {"name": "files", "type": "custom", "factory": "dev.rangefinder.cli.FileSchemaFactory",
         "operand": {"path": "wells.csv"}}]}
      """;

  @TempDir static Path folder;
  private static Path model;
  private static Connection connection;

  @BeforeAll
  static void createTables() throws IOException, SQLException {
    if (URL == null) {
      String reason =
          "Skipping the PostGIS tests: no server. Run: bin/with-postgis --install mvn verify";
      System.err.println(reason);
      abort(reason);
    }
    onServer(TABLES);
    Files.writeString(
        folder.resolve("wells.csv"),
        IntStream.range(0, 60)
            .mapToObj(i -> "%d,POINT (%d.5 1)\n".formatted(i, i))
            .collect(Collectors.joining("", "id,geom\n", "")));
    model = Files.writeString(folder.resolve("model.json"), MODEL.formatted(URL));

    Properties properties = new Properties();
    properties.putAll(
        Map.of("model", model.toString(), "fun", "spatial", "caseSensitive", "false"));
    connection = new RangefinderDriver().connect("jdbc:rangefinder:", properties);
    for (String table : List.of("pg.trees", "pg.plots", "files.wells")) {
      execute("ANALYZE TABLE " + table);
    }
  }

  @AfterAll
  static void dropTables() throws SQLException {
    if (connection != null) {
      connection.close();
      onServer("DROP SCHEMA land CASCADE");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          height > 20                                                       | 400
          height < 5 AND ST_Intersects(geom, ST_MakeEnvelope(0, 0, 3, 6))   | 900
          ST_Within(geom, ST_MakeEnvelope(20, 0, 60, 80))                   | 200
          ST_Contains(ST_GeomFromText('POLYGON((0 0, 6.01 0, 0 6.01, 0 0))'), geom) | 1830
          ST_DWithin(geom, ST_Point(3, 3), 4.5)                             | 3601
          """)
  void estimatesFiltersThatGoToTheDatabase(String condition, int rows) throws SQLException {
    String sql = "SELECT id FROM pg.trees WHERE " + condition;
    String plan = column("EXPLAIN PLAN INCLUDING ALL ATTRIBUTES FOR " + sql).get(0);
    Matcher rootRows = Pattern.compile("rowcount = ([0-9.E]+)").matcher(plan);
    assertThat(plan).contains("JdbcFilter");
    assertThat(rootRows.find()).isTrue();
    assertThat(Double.parseDouble(rootRows.group(1)))
        .as(plan)
        .isCloseTo(rows, withinPercentage(25));
    assertThat(column(sql)).hasSize(rows);
  }

  @Test
  void ordersAJoinWithAFileByWhereTheWindowLies() throws IOException {
    String sql =
        """
        SELECT t.id FROM pg.trees t, pg.plots p, files.wells w
        WHERE ST_Contains(p.geom, t.geom) AND ST_Contains(p.geom, w.geom)
          AND ST_Intersects(p.geom, ST_MakeEnvelope(%s))
        """;
    JsonNode dense = explain(sql.formatted("1, 1, 2, 2"));
    assertThat(firstJoined(dense)).containsExactlyInAnyOrder("plots", "wells");
    assertThat(dense.get("actualRows").asInt()).isEqualTo(3600 * 10);

    JsonNode bare = explain(sql.formatted("11, 1, 12, 2"));
    assertThat(firstJoined(bare)).containsExactlyInAnyOrder("plots", "trees");
    assertThat(bare.get("actualRows").asInt()).isZero();
  }

  @Test
  void readsGeometriesWithTheirSrid() throws SQLException {
    assertThat(
            column(
                "SELECT ST_AsEWKT(geom) FROM pg.trees WHERE id IN (3600, 4000, 4001) ORDER BY id"))
        .containsExactly("srid:4326;POINT (21 1)", null, "srid:4326;POINT EMPTY");
  }

  @Test
  void aSchemaAddedByHandKeepsItsViews() throws SQLException {
    SchemaPlus root = connection.unwrap(CalciteConnection.class).getRootSchema();
    DataSource server = JdbcSchema.dataSource(URL, null, null, null);
    SchemaPlus own = root.add("own", JdbcSchema.create(root, "own", server, null, "land"));
    String view = "SELECT * FROM \"trees\" WHERE \"height\" > 20";
    own.add("tall", ViewTable.viewMacro(own, view, List.of("own"), null, false));
    PostgisSchemas.enableGeometry(root);
    assertThat(
            column(
                "SELECT COUNT(*) FROM own.tall WHERE ST_Within(geom, ST_MakeEnvelope(0, 0, 22, 99))"))
        .containsExactly("20");
  }

  @Test
  void fetchesALargeResultInBatches() throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery("SELECT id FROM pg.fuse")) {
      assertThat(rows.next()).as("a row comes before the server has met the bad one").isTrue();
    }
  }

  @Test
  void canStillWrite() throws SQLException {
    execute("INSERT INTO pg.plots (id) VALUES (-1)");
    assertThat(column("SELECT MIN(id) FROM pg.plots")).containsExactly("-1");
    execute("DELETE FROM pg.plots WHERE id = -1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"O'Brien", "x' OR 'a' = 'a", "\\' OR true --", "caf\u00e9\\0027", "0 && 1"})
  void sendsNamesAndValuesAsText(String name) throws SQLException {
    String literal = "'" + name.replace("'", "''") + "'";
    String table = "\"odd\"\"; --\"";
    onServer("INSERT INTO land.%s VALUES (%s, 'POINT(1 1)')".formatted(table, literal));
    execute("ANALYZE TABLE pg." + table);
    String sql = "SELECT \"na\"\"me\" FROM pg.%s WHERE \"na\"\"me\" = %s".formatted(table, literal);
    for (String window : List.of("", " AND ST_Intersects(\"ge'o\"\"m 1\", ST_Point(1, 1))")) {
      assertThat(column("EXPLAIN PLAN FOR " + sql + window).get(0)).contains("JdbcFilter");
      assertThat(column(sql + window)).containsExactly(name);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ST_Touches(geom, ST_MakeEnvelope(21, 1, 29, 9))",
        "ST_Distance(geom, ST_Point(21, 1)) <= 4 AND id <> 3600",
        "ST_Disjoint(geom, ST_MakeEnvelope(0, 0, 90, 70)) AND height IN (3, 30)",
        "NOT ST_Intersects(geom, ST_MakeEnvelope(0, 0, 90, 90)) OR id = 7",
        "ST_Within(geom, ST_MakeEnvelope(-1e300, 70, 1e300, 1e300)) AND height > 29.5"
      })
  void pushesDownNothingThatChangesAResult(String condition) throws SQLException {
    // Nothing goes to the database from under CASE.
    String sql = "SELECT id FROM pg.trees WHERE %s ORDER BY id";
    assertThat(column(sql.formatted(condition)))
        .isNotEmpty()
        .isEqualTo(column(sql.formatted("CASE WHEN " + condition + " THEN id ELSE -1 END >= 0")));
  }

  @Test
  void readsACurveAsALine() throws SQLException {
    assertThat(column("SELECT geom FROM pg.arcs"))
        .singleElement()
        .asString()
        .startsWith("LINESTRING (0 0, ");
  }

  private static JsonNode explain(String sql) throws IOException {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] call = {"explain", "--analyze", "--format", "json", "--model", model.toString(), sql};
    int status = RangefinderCommand.run(call, new PrintWriter(out), new PrintWriter(err));
    assertThat(status).as(err.toString()).isZero();
    return new ObjectMapper().readTree(out.toString());
  }

  private static List<String> firstJoined(JsonNode node) {
    for (JsonNode input : node.get("inputs")) {
      if (input.findValuesAsText("table").size() > 1) {
        return firstJoined(input);
      }
    }
    return node.findValuesAsText("table").stream()
        .map(name -> name.substring(name.lastIndexOf('.') + 1))
        .toList();
  }

  private static List<String> column(String sql) throws SQLException {
    List<String> values = new ArrayList<>();
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      while (rows.next()) {
        values.add(rows.getString(1));
      }
    }
    return values;
  }

  private static void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private static void onServer(String sql) throws SQLException {
    try (Connection server = DriverManager.getConnection(URL);
        Statement statement = server.createStatement()) {
      statement.execute(sql);
    }
  }
}
