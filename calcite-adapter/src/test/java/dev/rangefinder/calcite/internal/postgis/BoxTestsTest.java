package dev.rangefinder.calcite.internal.postgis;

import static dev.rangefinder.calcite.internal.postgis.ScratchPostgis.execute;
import static dev.rangefinder.calcite.internal.postgis.ScratchPostgis.rows;
import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.rel2sql.RelToSqlConverter;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.dialect.PostgresqlSqlDialect;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.util.SqlString;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.RelBuilder;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

/**
 * Every table has the same places, on a lattice that takes in the poles and the antimeridian. The
 * tables of shapes add lines and triangles, many of which go the other way round on the sphere.
 */
class BoxTestsTest {
  @RegisterExtension
  static final ScratchPostgis DB =
      new ScratchPostgis(
          """
          SELECT setseed(0.5);
          CREATE DOMAIN place AS geography(Point, 4326);
          CREATE TABLE points (id serial, g place);
          INSERT INTO points (g) SELECT ST_Point(x, y)
            FROM generate_series(-180, 180, 5) x, generate_series(-90, 90, 5) y;
          INSERT INTO points (g) VALUES (NULL), ('POINT EMPTY');
          CREATE TABLE shapes (id serial, g geography);
          INSERT INTO shapes (g) SELECT g FROM points;
          INSERT INTO shapes (g) SELECT CASE WHEN i % 2 = 0 THEN line ELSE ST_ConvexHull(line) END
            FROM (SELECT i, ST_MakeLine(ST_Point(random() * 360 - 180, (i % 17 - 8 + random()) * 9)) line
              FROM generate_series(1, 300) i, generate_series(1, 3) GROUP BY i) lines;
          INSERT INTO shapes (g) VALUES ('LINESTRING(-170 0, 170 0)'), ('LINESTRING(10 -80, 10 80)'),
            ('POLYGON((-120 70, 0 70, 120 75, -120 70))'), ('POLYGON EMPTY'),
            ('LINESTRING ZM(1 1 500 2, 30 40 -500 2)');
          CREATE TABLE flat AS SELECT id, ST_SetSRID(CAST(g AS geometry), id % 2 * 3857) g FROM shapes;
          CREATE TABLE grown (LIKE flat);
          CREATE TABLE quartered AS SELECT * FROM flat;
          CREATE INDEX ON points USING gist (g);
          CREATE INDEX ON shapes USING gist (g);
          CREATE INDEX ON flat USING gist (g);
          CREATE INDEX ON grown USING gist (g);
          CREATE INDEX ON quartered USING spgist (g);
          INSERT INTO grown SELECT * FROM flat ORDER BY random();
          ANALYZE points, shapes, flat, grown, quartered;
          """);

  private static final double[] ANGLES = {-1e300, -200, -180, -90, -45, 0, 5, 85, 90, 180, 200};

  /** It does not have PostGIS on its search path. */
  private static Connection server;

  @BeforeAll
  static void connect() throws SQLException {
    server = DriverManager.getConnection(DB.url());
  }

  @AfterAll
  static void close() throws SQLException {
    if (server != null) {
      server.close();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"points", "shapes", "flat", "grown", "quartered"})
  void losesNoRow(String table) throws SQLException, ParseException {
    List<Geometry> shapes = new ArrayList<>();
    for (String row :
        rows(DB.direct, "SELECT id, ST_AsText(g) FROM %s WHERE g IS NOT NULL".formatted(table))) {
      Geometry shape = new WKTReader().read(row.substring(row.indexOf(' ')));
      shape.setUserData(row.substring(0, row.indexOf(' ')));
      shapes.add(shape);
    }
    Random random = new Random(1);
    for (int i = 0; i < 80; i++) {
      Envelope box = new Envelope(angle(random), angle(random), angle(random), angle(random));
      if (random.nextBoolean()) {
        box.init(box.getMinX(), box.getMinX() + 5, box.getMinY() / 2, box.getMinY() / 2);
      }
      boolean isDistanceTest = i % 4 == 0;

      execute(server, "SET enable_seqscan = " + (random.nextInt(4) == 0));
      List<Object> expected =
          shapes.stream()
              .filter(
                  shape ->
                      shape.isEmpty()
                          ? isDistanceTest
                          : box.intersects(shape.getEnvelopeInternal()))
              .map(Geometry::getUserData)
              .toList();
      List<String> kept = run("", table, box, isDistanceTest, random.nextBoolean());
      assertThat(Set.<Object>copyOf(kept)).as("%s", box).isEqualTo(Set.copyOf(expected));
    }
  }

  @ParameterizedTest
  @CsvSource({"points,false", "shapes,false", "flat,false", "flat,true"})
  void usesTheIndex(String table, boolean isDistanceTest) throws SQLException {
    execute(server, "RESET ALL");
    for (boolean isParameter : List.of(false, true)) {
      List<String> plan =
          run("EXPLAIN ", table, new Envelope(9, 11, 49, 51), isDistanceTest, isParameter);
      assertThat(String.join("\n", plan)).contains(table + "_g_idx").doesNotContain("Seq Scan");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"points", "flat"})
  void takesAnEndlessBoxForEveryRowAndNoBoxForNone(String table) throws SQLException {
    Envelope endless = new Envelope(0, Double.POSITIVE_INFINITY, 0, 1);
    assertThat(run("", table, endless, false, true))
        .hasSameSizeAs(rows(server, "SELECT id FROM %s WHERE g IS NOT NULL".formatted(table)));
    assertThat(run("", table, new Envelope(), false, true)).isEmpty();
  }

  private static double angle(Random random) {
    return random.nextBoolean()
        ? ANGLES[random.nextInt(ANGLES.length)]
        : random.nextDouble(-180, 180);
  }

  private static List<String> run(
      String prefix, String table, Envelope box, boolean isDistanceTest, boolean isParameter)
      throws SQLException {
    RelBuilder builder =
        RelBuilder.create(Frameworks.newConfigBuilder().defaultSchema(DB.root()).build());
    RexBuilder rex = builder.getRexBuilder();
    RelNode scan = builder.scan("pg", table).build();
    RexNode field = rex.makeInputRef(scan, 1);
    PostgresColumn column = DB.column(table, "g");
    RexNode test =
        isParameter
            ? BoxTests.meetsParameter(
                rex,
                column,
                field,
                rex.makeDynamicParam(rex.getTypeFactory().createSqlType(SqlTypeName.VARCHAR), 0),
                isDistanceTest)
            : BoxTests.meets(rex, column, field, box, isDistanceTest).orElseThrow();
    RelNode query =
        builder.push(LogicalFilter.create(scan, test)).project(builder.field(0)).build();
    SqlString sql =
        new RelToSqlConverter(PostgresqlSqlDialect.DEFAULT)
            .visitRoot(query)
            .asStatement()
            .toSqlString(PostgresqlSqlDialect.DEFAULT);
    int parameters = isParameter ? sql.getDynamicParameters().size() : 0;
    return rows(
        server,
        prefix + sql.getSql(),
        Collections.nCopies(parameters, BoxTests.parameterValue(column, box)).toArray());
  }
}
