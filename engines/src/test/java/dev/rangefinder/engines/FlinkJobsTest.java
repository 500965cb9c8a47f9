package dev.rangefinder.engines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.engines.internal.command.EnginePlanText;
import dev.rangefinder.engines.internal.local.LocalFlink;
import dev.rangefinder.engines.internal.local.SedonaStandIns;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.ExplainDetail;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.types.Row;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/** The jobs that analyse tables. */
@Tag("slow")
class FlinkJobsTest {
  private final LocalFlink flink = new LocalFlink(true, 1);

  @AfterEach
  void close() {
    flink.close();
  }

  @Test
  void oneTaskWritesTheBytesThatAnAnalyzerDoes() {
    Forum.load(flink, name -> name);
    flink.executeInPlugin("ANALYZE TABLE users, posts WITH (budget = 16k)");
    StatisticsCatalog folder = StatisticsCatalog.inFolder(flink.statistics());
    Analyzer.create()
        .budget(16 << 10)
        .analyzeTogether(
            Map.of(
                List.of("users"), Forum.TABLES.get("users"),
                List.of("posts"), Forum.TABLES.get("posts")))
        .forEach(
            (name, expected) ->
                assertThat(folder.get(name).orElseThrow().statistics().toBytes())
                    .isEqualTo(expected.toBytes()));
  }

  @Test
  void mergesTheForksOfManyTasksAndReadsPartitions(@TempDir Path folder) throws IOException {
    for (int part = 0; part < 10; part++) {
      Files.writeString(
          Files.createDirectory(folder.resolve("part=" + part)).resolve("rows.csv"),
          (part + "\n").repeat(100 * (part + 1)));
    }
    try (LocalFlink wide = new LocalFlink(true, 9)) {
      wide.execute(
          "CREATE TABLE parted (n INT, part INT) PARTITIONED BY (part) WITH ('connector' ="
              + " 'filesystem', 'format' = 'csv', 'path' = '%s')".formatted(folder));
      assertThat(wide.rows("SELECT table_name, row_count FROM rangefinder('ANALYZE TABLE parted')"))
          .containsExactly(List.of("parted", 5500L));
      assertThat(
              new EnginePlanText(wide.explain("SELECT n FROM parted WHERE part IN (0, 2)")).rows())
          .isCloseTo(400, withinPercentage(5));
    }
  }

  @Test
  void explainingAnAnalysisDoesNotRunIt() {
    flink.load("explained", Forum.TABLES.get("badges"));
    flink.explain("SELECT * FROM rangefinder('ANALYZE TABLE explained')");
    assertThat(StatisticsCatalog.inFolder(flink.statistics()).get(List.of("explained"))).isEmpty();
  }

  @Test
  void namesAColumnWithABadGeometry() {
    flink.load(
        "shapes",
        Rows.of(
            List.of(new Column("shape", ColumnType.GEOMETRY)),
            List.<Object[]>of(new Object[] {"POINT (1"})));
    assertThatThrownBy(() -> flink.executeInPlugin("ANALYZE TABLE shapes"))
        .hasMessageContaining("column shape_wkt holds a value that is no geometry");
  }

  @Test
  void estimatesOverARawGeometryColumn() {
    StreamExecutionEnvironment streams =
        StreamExecutionEnvironment.getExecutionEnvironment(LocalFlink.settings(2));
    StreamTableEnvironment session =
        StreamTableEnvironment.create(
            streams,
            EnvironmentSettings.newInstance().withConfiguration(LocalFlink.settings(2)).build());
    SedonaStandIns.all().forEach(session::createTemporarySystemFunction);
    session.executeSql(
        "LOAD MODULE rangefinder WITH ('statistics' = '%s')".formatted(flink.statistics()));
    session.createTemporaryView(
        "points",
        streams
            .fromSequence(0, 9999)
            .map(
                n -> Row.of(n, new GeometryFactory().createPoint(new Coordinate(n % 100, n / 100))))
            .returns(
                Types.ROW_NAMED(
                    new String[] {"n", "geom"}, Types.LONG, Types.GENERIC(Geometry.class))));
    session.executeSql("SELECT * FROM rangefinder('ANALYZE TABLE points')").collect().next();
    String plans =
        session.explainSql(
            "SELECT n FROM points WHERE ST_Contains(ST_PolygonFromEnvelope(9.5, 9.5, 29.5, 39.5), geom)",
            ExplainDetail.ESTIMATED_COST);
    assertThat(new EnginePlanText(plans).rows()).isCloseTo(600, withinPercentage(15));
  }
}
