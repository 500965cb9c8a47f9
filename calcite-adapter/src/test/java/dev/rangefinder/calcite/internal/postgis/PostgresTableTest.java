package dev.rangefinder.calcite.internal.postgis;

import static dev.rangefinder.calcite.internal.postgis.ScratchPostgis.execute;
import static dev.rangefinder.calcite.internal.postgis.ScratchPostgis.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.rangefinder.calcite.internal.table.TableRows;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.JTSVersion;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

class PostgresTableTest {
  @RegisterExtension
  static final ScratchPostgis DB =
      new ScratchPostgis(
          """
          CREATE EXTENSION citext SCHEMA "Gis 1.?";
          CREATE COLLATION blind (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
          CREATE TYPE mood AS ENUM ('sad', 'fine');
          CREATE TYPE pair AS (a integer, b text);
          CREATE DOMAIN price AS numeric(8, 3);
          CREATE DOMAIN fare AS price CHECK (VALUE > 0);
          CREATE DOMAIN code AS varchar(3);
          CREATE DOMAIN place AS geometry(Point, 4326);
          CREATE DOMAIN stop AS place;
          CREATE DOMAIN token AS uuid;
          CREATE TABLE paid AS SELECT CAST('POINT(1 1)' AS geometry) AS g,
            CAST(unnest(ARRAY[12.5, -1234567.89, NULL]) AS money) AS m;
          CREATE TABLE printed (g geometry, bits bit(3), vb varbit, m money, iv interval, u uuid,
            j json, jb jsonb, e mood, ip inet, r int4range, x xml, ci citext, pr pair, pt point,
            f fare, c code, n numeric, blind text COLLATE blind, k token);
          INSERT INTO printed VALUES ('POINT(1 1)', '101', '11', 1234.5, '1 day 2 hours',
            'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', '{"a":1}', '[1]', 'fine', '10.0.0.1', '[1,5)',
            '<a/>', 'Ab', '(1,x)', '(1,2)', 1.5, 'abc', 'NaN', 'Ab',
            'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11');
          CREATE TABLE plain (id serial, b boolean, b1 bit(1), s smallint, l bigint NOT NULL, o oid,
            r real, f float8, p numeric(10, 2), c char(3), v varchar(5), t text, e mood, d date,
            tm time, tz timetz, ts timestamp, ms timestamp(3), zoned timestamptz, a integer[],
            m money, u uuid);
          INSERT INTO plain VALUES (1, true, '1', 2, 3, 4, 0.5, 0.25, 1.5, 'a', 'b', 'c', 'sad',
            '2020-02-03', '10:00', '10:00', '2020-02-03 04:05', '1960-02-03 04:05:06.789',
            '2020-02-03 04:05', '{1,NULL}', 1.5, NULL);
          CREATE TABLE rare (d date, ts timestamp, bytes bytea, ms money[], ns numeric[], ts2 text[],
            s stop, earth geography, high geometry, nothing geometry(PointZ));
          INSERT INTO rare VALUES ('infinity', 'infinity', '\\x01ff', '{1234.5}', '{NaN}',
            ARRAY['a"b\\', NULL], 'SRID=4326;POINT(1 2)', 'POINT(5 6)',
            'GEOMETRYCOLLECTION Z(POLYGON Z((0 0 1, 1 0 2, 0 1 3, 0 0 1)))', 'POINT Z EMPTY');
          CREATE TABLE measured (m geometry(LineStringM), zm geometry(MultiPointZM));
          INSERT INTO measured VALUES ('LINESTRING M(1 2 3, 4 5 6)', 'MULTIPOINT ZM(1 2 3 4)');
          CREATE TABLE curves AS SELECT CAST(unnest(ARRAY['CIRCULARSTRING(0 0, 1 1, 2 0)',
            'TIN(((5 5 0, 5 6 0, 6 6 0, 5 5 0)))', 'CURVEPOLYGON EMPTY']) AS geometry) AS g;
          CREATE TABLE parts (id integer, s stop) PARTITION BY RANGE (id);
          CREATE TABLE part1 PARTITION OF parts FOR VALUES FROM (0) TO (300);
          CREATE TABLE part2 PARTITION OF parts FOR VALUES FROM (300) TO (1000);
          INSERT INTO parts SELECT i, ST_Point(i / 10.0, 0, 4326) FROM generate_series(0, 499) i;
          CREATE VIEW seen AS SELECT * FROM parts;
          CREATE MATERIALIZED VIEW kept AS SELECT id, CAST(s AS geography) AS s FROM parts;
          ANALYZE part1, part2;
          CREATE TABLE a1b (one integer);
          CREATE TABLE a_b (other integer);
          CREATE VIEW fuse AS SELECT 1 / (100 - i) AS id, repeat('x', 300000) AS padding
            FROM generate_series(1, 100) i;
          """);

  @Test
  void readsAsTextWhatCalciteCannotRead() throws SQLException {
    RelDataType row = DB.table("printed").getRowType(new JavaTypeFactoryImpl());
    String columns =
        names(
            "printed",
            column -> SqlTypeUtil.isCharacter(row.getField(column.name(), true, false).getType()));
    assertThat(rows(DB.calcite, "SELECT " + columns + " FROM printed WHERE ST_X(g) = 1"))
        .isEqualTo(rows(DB.direct, "SELECT " + columns + " FROM printed"))
        .singleElement()
        .asString()
        .contains("101", "(1,x)");
  }

  @Test
  void readsMoneyAsANumberAsCalciteDoes() throws SQLException {
    assertThat(rows(DB.calcite, "SELECT m, m * 2 FROM paid WHERE ST_X(g) = 1"))
        .containsExactly("12.5 25.0", "-1234567.89 -2469135.78", "null null");
    assertThat(rows(DB.calcite, "SELECT m * 2 FROM printed")).containsExactly("2469.0");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "u = 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'",
        "k IN ('a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', 'b0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11')",
        "ci = 'Ab'",
        "ip <> '10.0.0.2'"
      })
  void aTestOnTheDriversObjectsHoldsBesideASpatialOne(String test) throws SQLException {
    assertThat(rows(DB.calcite, "SELECT c FROM printed WHERE ST_X(g) = 1 AND " + test))
        .containsExactly("abc");
  }

  @Test
  void handsOnTheDriversObjectsAsCalciteDoes() throws SQLException {
    try (Statement statement = DB.calcite.createStatement();
        ResultSet row = statement.executeQuery("SELECT * FROM printed")) {
      row.next();
      List<Object> values = new ArrayList<>();
      for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
        values.add(row.getObject(i));
      }
      assertThat(values).contains(UUID.fromString("a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"));
    }
  }

  @ParameterizedTest
  @CsvSource({"printed,1", "plain,1", "rare,1", "curves,3", "parts,500", "seen,500", "kept,500"})
  void selectsAndAnalysesEverything(String table, int count) throws SQLException {
    execute(DB.calcite, "ANALYZE TABLE " + table);
    assertThat(rows(DB.calcite, "SELECT * FROM " + table)).hasSize(count);
    assertThat(rows(DB.calcite, "EXPLAIN PLAN INCLUDING ALL ATTRIBUTES FOR SELECT * FROM " + table))
        .singleElement()
        .asString()
        .contains("rowcount = " + count + ".0,");
  }

  @Test
  void keepsTheTypesThatCalciteAlreadyRead() throws SQLException {
    JavaTypeFactoryImpl types = new JavaTypeFactoryImpl();
    PostgresTable table = DB.table("plain");
    assertThat(table.getRowType(types).getFullTypeString())
        .isEqualTo(table.unwrap(JdbcTable.class).getRowType(types).getFullTypeString());
  }

  @Test
  void comparesInfiniteTimesAndBytesInJava() throws SQLException {
    assertThat(
            rows(
                DB.calcite,
                "SELECT d, OCTET_LENGTH(bytes) FROM rare"
                    + " WHERE ST_X(earth) = 0 OR ts > TIMESTAMP '9999-12-31 23:59:59'"))
        .containsExactly("9999-12-31 2");
  }

  @Test
  void readsCurvesAsLines() throws SQLException {
    assertThat(
            rows(
                DB.calcite,
                "SELECT ST_GeometryType(g) FROM curves WHERE ST_Distance(g, ST_Point(0.2929, 0.7071))"
                    + " < 0.001 AND NOT ST_IsEmpty(g)"))
        .containsExactly("LINESTRING");
  }

  @ParameterizedTest
  @ValueSource(strings = {"parts", "seen", "kept"})
  void filtersEveryKindOfTable(String table) throws SQLException {
    String sql =
        "SELECT id FROM %s WHERE ST_Within(s, ST_MakeEnvelope(29.85, -1, 30.05, 1))"
            .formatted(table);
    assertThat(rows(DB.calcite, "EXPLAIN PLAN FOR " + sql).get(0)).contains("EnvelopesIntersect");
    assertThat(rows(DB.calcite, sql)).containsExactlyInAnyOrder("299", "300");
  }

  @Test
  void knowsWhichComparisonsAgreeWithJava() throws SQLException {
    assertThat(names("plain", PostgresColumn::ordersAsJava)).isEqualTo("id,b,s,l,p,d,ms");
    assertThat(names("plain", PostgresColumn::equalsAsJava)).isEqualTo("id,b,s,l,p,v,t,d,ms");
    assertThat(names("printed", PostgresColumn::equalsAsJava)).isEqualTo("f,c,n");
  }

  @Test
  void knowsAddressesAndRoughSizes() throws SQLException {
    assertThat(DB.table("parts").hasRowAddresses()).isTrue();
    assertThat(DB.table("plain").hasRowAddresses()).isTrue();
    assertThat(DB.table("seen").hasRowAddresses()).isFalse();
    assertThat(DB.table("kept").hasRowAddresses()).isFalse();
    assertThat(DB.table("parts").roughRows()).isBetween(499.0, 501.0);
    assertThat(DB.table("kept").roughRows()).isBetween(100.0, 1000.0);
    assertThat(DB.table("seen").roughRows()).isNaN();
    assertThat(DB.table("parts").getStatistic().getRowCount()).isNull();
  }

  @Test
  void takesNoNameForAPattern() throws SQLException {
    assertThat(names("a_b", column -> true)).isEqualTo("other");
  }

  @ParameterizedTest
  @ValueSource(strings = {"printed", "plain", "rare", "measured"})
  @SuppressWarnings("deprecation") // The lookups are not in Calcite 1.36.
  void writesBackWhatItRead(String table) throws SQLException {
    assumeFalse(
        table.equals("measured") && JTSVersion.CURRENT_VERSION.getMinor() < 20,
        "JTS reads measures from 1.20 on");
    List<Object[]> read = new ArrayList<>();
    TableRows.of(DB.root().getSubSchema("pg"), table, new Properties())
        .scan(0, row -> read.add(row.clone()));
    List<PostgresColumn> columns = DB.table(table).columns();
    execute(DB.direct, "CREATE TABLE copy_%s (LIKE %s)".formatted(table, table));
    insert("copy_" + table, columns, read.get(0));
    assertThat(rows(DB.direct, "SELECT * FROM copy_" + table))
        .isEqualTo(rows(DB.direct, "SELECT * FROM " + table));
  }

  @Test
  void writesUnderTheRulesOfTheColumn() throws SQLException, ParseException {
    execute(DB.direct, "CREATE TABLE ruled (s stop, c code)");
    List<PostgresColumn> columns = List.of(DB.column("rare", "s"), DB.column("printed", "c"));
    insert("ruled", columns, new WKTReader().read("POINT (1 2)"), null);
    assertThat(rows(DB.direct, "SELECT ST_AsEWKT(s), c FROM ruled"))
        .containsExactly("SRID=4326;POINT(1 2) null");
    assertThatThrownBy(() -> insert("ruled", columns, null, "long"))
        .hasMessageContaining("too long");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM fuse",
        "SELECT * FROM fuse WHERE CHAR_LENGTH(padding) > CAST(? AS INTEGER)"
      })
  void fetchesLargeRowsAFewAtATime(String sql) throws SQLException {
    try (PreparedStatement statement = DB.calcite.prepareStatement(sql)) {
      if (sql.contains("?")) {
        statement.setInt(1, 0);
      }
      try (ResultSet rows = statement.executeQuery()) {
        for (int i = 0; i < 80; i++) {
          assertThat(rows.next()).as("a row comes before the server meets the bad one").isTrue();
        }
      }
    }
  }

  private static void insert(String table, List<PostgresColumn> columns, Object... values)
      throws SQLException {
    String parameters =
        columns.stream().map(PostgresColumn::parameterSql).collect(Collectors.joining(", "));
    try (Connection connection = DriverManager.getConnection(DB.url());
        PreparedStatement statement =
            connection.prepareStatement(
                "INSERT INTO %s VALUES (%s)".formatted(table, parameters))) {
      for (int i = 0; i < values.length; i++) {
        columns.get(i).bind(statement, i + 1, values[i]);
      }
      statement.execute();
    }
  }

  private static String names(String table, Predicate<PostgresColumn> test) throws SQLException {
    return DB.table(table).columns().stream()
        .filter(test)
        .map(PostgresColumn::name)
        .collect(Collectors.joining(","));
  }
}
