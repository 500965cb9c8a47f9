package dev.rangefinder.engines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.engines.internal.command.EnginePlanText;
import dev.rangefinder.engines.internal.local.LocalFlink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.ExplainDetail;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.gateway.api.operation.OperationHandle;
import org.apache.flink.table.gateway.api.results.FetchOrientation;
import org.apache.flink.table.gateway.api.session.SessionEnvironment;
import org.apache.flink.table.gateway.api.session.SessionHandle;
import org.apache.flink.table.gateway.rest.util.SqlGatewayRestAPIVersion;
import org.apache.flink.table.gateway.service.context.DefaultContext;
import org.apache.flink.table.gateway.service.context.SessionContext;
import org.apache.flink.table.gateway.service.result.ResultFetcher;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Plans from a folder that was written outside Flink. No job runs, so these are quick. */
class FlinkPlansTest {
  private static final String FEW_POSTS = "SELECT readers FROM posts WHERE id < 100";

  private final LocalFlink flink = new LocalFlink(true, 2);

  @BeforeEach
  void load() {
    Forum.load(flink, name -> name);
    StatisticsCatalog folder = StatisticsCatalog.inFolder(flink.statistics());
    Forum.TABLES.forEach(
        (name, rows) ->
            folder.put(List.of(name), Analyzer.create().budget(16 << 10).analyze(rows)));
  }

  @AfterEach
  void close() {
    flink.close();
  }

  private EnginePlanText plan(String query) {
    return new EnginePlanText(flink.explain(query));
  }

  private <T> T withoutModule(Supplier<T> action) {
    flink.execute("USE MODULES core");
    T result = action.get();
    flink.execute("USE MODULES core, rangefinder");
    return result;
  }

  @Test
  void estimatesWhileTheModuleIsInUse() {
    assertThat(plan(FEW_POSTS).rows()).isCloseTo(100, withinPercentage(10));
    assertThat(withoutModule(() -> plan(FEW_POSTS).rows())).isGreaterThan(1000);
    assertThat(plan(FEW_POSTS).rows()).isCloseTo(100, withinPercentage(10));
    flink.execute("UNLOAD MODULE rangefinder");
    assertThat(plan(FEW_POSTS).rows()).isGreaterThan(1000);
  }

  @Test
  void broadcastsWhatIsSmallAndNothingElse() {
    flink.session().getConfig().set("table.optimizer.join.broadcast-threshold", "4000");
    String join = "SELECT p.id FROM posts p JOIN users u ON p.author = u.id WHERE u.id < %d";
    assertThat(plan(join.formatted(50)).outline()).contains("Exchange broadcast");
    assertThat(plan(join.formatted(1900)).outline())
        .contains("Exchange hash")
        .doesNotContain("broadcast");
    assertThat(withoutModule(() -> plan(join.formatted(50)).outline())).doesNotContain("broadcast");
  }

  @Test
  void readsSedonasFunctionsOverLongitudeAndLatitude() {
    String where = "SELECT id FROM users WHERE ";
    assertThat(plan(where + "ST_DWithin(ST_Point(lon, lat), ST_Point(0, 0), 2.0)").rows())
        .isCloseTo(
            Forum.count(Forum.USER_ROWS, row -> Math.hypot((double) row[4], (double) row[5]) <= 2),
            withinPercentage(15));
    assertThat(
            plan(where + "ST_Within(ST_Point(lon, lat), ST_PolygonFromEnvelope(90, -90, 180, 90))")
                .rows())
        .isCloseTo(Forum.count(Forum.USER_ROWS, row -> (double) row[4] > 90), withinPercentage(15));
  }

  @Test
  void readsWhatASourceHasAbsorbed() {
    flink.execute("DROP TABLE badges");
    flink.execute(
        "CREATE TABLE badges (holder BIGINT, grade BIGINT) WITH ('connector' = 'absorbing')");
    EnginePlanText filtered = plan("SELECT holder FROM badges WHERE grade >= 10");
    assertThat(filtered.text()).doesNotContain("Calc");
    assertThat(filtered.rows())
        .isCloseTo(Forum.count(Forum.BADGE_ROWS, row -> (long) row[1] >= 10), withinPercentage(5));
    assertThat(plan("SELECT grade FROM badges LIMIT 7").outline()).containsPattern(" 7 .*Scan");
  }

  @Test
  void plansWithoutADamagedFile() throws IOException {
    try (Stream<Path> files = Files.list(flink.statistics())) {
      for (Path file : files.toList()) {
        Files.writeString(file, "no statistics");
      }
    }
    assertThat(plan(FEW_POSTS)).isEqualTo(withoutModule(() -> plan(FEW_POSTS)));
  }

  @Test
  void plansWhenAFileHasTakenTheFoldersName() throws IOException {
    Path folder = flink.statistics().resolve("later");
    flink.execute("UNLOAD MODULE rangefinder");
    flink.execute(loadModule(folder));
    Files.createFile(folder);
    assertThat(plan(FEW_POSTS)).isEqualTo(withoutModule(() -> plan(FEW_POSTS)));
  }

  @Test
  void leavesStreamingAlone() {
    TableEnvironment streaming = TableEnvironment.create(EnvironmentSettings.inStreamingMode());
    streaming.executeSql(
        flink.session().executeSql("SHOW CREATE TABLE posts").collect().next().getFieldAs(0));
    String before = streaming.explainSql(FEW_POSTS, ExplainDetail.ESTIMATED_COST);
    streaming.executeSql(loadModule(flink.statistics()));
    assertThat(streaming.explainSql(FEW_POSTS, ExplainDetail.ESTIMATED_COST)).isEqualTo(before);
  }

  private static String loadModule(Object folder) {
    return "LOAD MODULE rangefinder WITH ('statistics' = '" + folder + "')";
  }

  @Test
  void refusesWhatIsNoLocalFolder() throws IOException {
    flink.execute("UNLOAD MODULE rangefinder");
    assertThatThrownBy(() -> flink.execute("LOAD MODULE rangefinder"))
        .hasStackTraceContaining("statistics");
    assertThatThrownBy(() -> flink.execute(loadModule("file:///statistics")))
        .hasStackTraceContaining("must be the path of a folder");
    Path file = Files.createFile(flink.statistics().resolve("plain"));
    assertThatThrownBy(() -> flink.execute(loadModule(file))).hasStackTraceContaining("folder");
  }

  /** The SQL client runs on the gateway, which plans each statement in a new environment. */
  @Test
  void worksInTheGateway() {
    ExecutorService threads = Executors.newSingleThreadExecutor();
    SessionContext session =
        SessionContext.create(
            new DefaultContext(LocalFlink.settings(1), List.of()),
            SessionHandle.create(),
            SessionEnvironment.newBuilder()
                .setSessionEndpointVersion(SqlGatewayRestAPIVersion.getDefaultVersion())
                .build(),
            threads);
    try {
      run(session, loadModule(flink.statistics()));
      run(session, (String) flink.rows("SHOW CREATE TABLE posts").get(0).get(0));
      String explain = "EXPLAIN ESTIMATED_COST " + FEW_POSTS;
      assertThat(new EnginePlanText(run(session, explain)).rows())
          .isCloseTo(100, withinPercentage(10));
      assertThat(run(session, "SELECT * FROM rangefinder('DROP STATISTICS posts')"))
          .isEqualTo("posts");
      assertThat(new EnginePlanText(run(session, explain)).rows()).isGreaterThan(1000);
    } finally {
      session.close();
      threads.shutdown();
    }
  }

  /** Returns the first value of a statement's result. */
  private static String run(SessionContext session, String statement) {
    ResultFetcher result =
        session
            .createOperationExecutor(new Configuration())
            .executeStatement(OperationHandle.create(), statement);
    try {
      List<RowData> rows = List.of();
      while (rows.isEmpty()) {
        rows = result.fetchResults(FetchOrientation.FETCH_NEXT, 1).getData();
      }
      return rows.get(0).getString(0).toString();
    } finally {
      result.close();
    }
  }
}
