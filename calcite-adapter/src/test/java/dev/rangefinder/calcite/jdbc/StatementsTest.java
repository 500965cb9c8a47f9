package dev.rangefinder.calcite.jdbc;

import static dev.rangefinder.calcite.testing.Database.query;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.collect.Iterables;
import dev.rangefinder.calcite.testing.Database;
import dev.rangefinder.calcite.testing.ListTable;
import dev.rangefinder.calcite.testing.Town;
import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.table.Place;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.tree.Types;
import org.apache.calcite.runtime.SpatialTypeFunctions;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.ScalarFunctionImpl;
import org.apache.calcite.schema.impl.ViewTable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The statements, system table and properties that the driver adds. */
class StatementsTest {
  private static final List<String> STOPS = List.of("stops");

  private final ListTable stops = Town.stops();
  private final Database town = new Database().with("stops", stops).with("shops", Town.shops());
  private final StatisticsCatalog catalog = town.rangefinder.catalog();
  private Connection connection;

  @BeforeEach
  void connect() throws SQLException {
    connection = town.connect("statisticsBudget=4k;statisticsKind=euler++");
  }

  @AfterEach
  void close() throws SQLException {
    connection.close();
  }

  @Test
  void analyzeCountsRowsAndTheSystemTableListsTheResult() throws SQLException {
    assertThat(connection.createStatement().executeUpdate("analyze table STOPS;")).isEqualTo(600);
    assertThat(
            query(
                connection,
                "SELECT table_name, kinds, column_groups, row_count, bytes BETWEEN 1000 AND 4096,"
                    + " age_seconds < 600, analyzed_at <= LOCALTIMESTAMP FROM rangefinder.statistics"))
        .containsExactly(List.of("stops", "euler++", "(geom)", "600", "true", "true", "true"));
  }

  @Test
  void analyzeTakesGroupsPlacesAKindABudgetSettingsAndASample() throws SQLException {
    query(
        connection,
        """
        /* all options */ ANALYZE TABLE "shops" COLUMNS (price, floors), (lon, lat) PLACE (lon, lat)
        WITH (kind = 'stholes+', budget = 2k, sample = 500, seed = 7) -- done
        """);
    TableStatistics statistics = catalog.get(List.of("shops")).orElseThrow().statistics();
    assertThat(statistics.rowCount()).isEqualTo(3000);
    assertThat(statistics.toBytes()).hasSizeLessThanOrEqualTo(2048);
    assertThat(statistics.synopses())
        .extracting(TableStatistics.SynopsisInfo::group)
        .containsExactly(new ColumnGroup(List.of(), List.of(2, 3)), ColumnGroup.of(Place.of(7, 8)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          ANALYZE TABLE stop                          | the tables are shops, stops
          ANALYZE TABLE nowhere.stops                 | there is no table nowhere.stops
          ANALYZE TABLE                               | expected a name, but found the end
          ANALYZE TABLE stops COMPUTE STATISTICS      | expected COLUMNS (a, b), PLACE
          ANALYZE TABLE stops COLUMNS (gem)           | geom
          ANALYZE TABLE stops PLACE (id)              | PLACE takes two columns
          ANALYZE TABLE stops WITH (kind = oiler)     | euler++
          ANALYZE TABLE stops WITH (budget = 9000m)   | the budget must be from
          ANALYZE TABLE stops WITH (sample = 'many')  | sample must be a number
          ANALYZE TABLE stops WITH (colour = 'red')   | no setting named 'colour'
          ANALYZE TABLE stops WITH (kind = 'euler     | expected a value
          DROP STATISTICS FOR stops                   | stops has no statistics
          """)
  void aWrongStatementNamesItsCause(String sql, String message) {
    assertThatThrownBy(() -> query(connection, sql))
        .isInstanceOf(SQLException.class)
        .hasMessageContaining(message);
    assertThat(catalog.entries()).isEmpty();
  }

  @Test
  void droppingStatisticsBringsCalcitesGuessBack() throws SQLException {
    String explain = "EXPLAIN PLAN INCLUDING ALL ATTRIBUTES FOR SELECT * FROM stops";
    query(connection, "ANALYZE stops");
    assertThat(query(connection, explain).toString()).contains("rowcount = 600.0");
    query(connection, "DROP STATISTICS FOR stops");
    query(connection, "DROP STATISTICS IF EXISTS FOR stops");
    assertThat(query(connection, explain).toString()).contains("rowcount = 100.0");
  }

  @Test
  void aPreparedAnalysisRunsEachTimeItIsExecutedAndNotBefore() throws SQLException {
    PreparedStatement analyze = connection.prepareStatement("ANALYZE TABLE stops");
    assertThat(catalog.entries()).isEmpty();
    assertThat(analyze.executeUpdate()).isEqualTo(600);
    stops.rows.remove(0);
    assertThat(analyze.executeUpdate()).isEqualTo(599);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT ST_GeomFromText(TRIM(wkt)) AS geom, id FROM texts",
        "SELECT t.*, ST_GeomFromText(wkt) AS geom FROM texts t",
        "SELECT id, ST_GeomFromText(wkt) AS geom FROM texts WHERE id < 300",
      })
  void theStatisticsOfAViewServeTheColumnsThatItComputes(String view) throws SQLException {
    SchemaPlus root = connection.unwrap(CalciteConnection.class).getRootSchema();
    root.add(
        "TEXTS",
        new ListTable(
            "ID INTEGER, WKT VARCHAR",
            stops.rows.stream().map(row -> new Object[] {row[0], row[2].toString()}).toList()));
    root.add(
        "ST_GEOMFROMTEXT",
        ScalarFunctionImpl.create(
            Types.lookupMethod(SpatialTypeFunctions.class, "ST_GeomFromText", String.class)));
    root.add("shapes", ViewTable.viewMacro(root, view, List.of(), List.of("shapes"), false));
    query(connection, "ANALYZE TABLE shapes");
    String sql = "SELECT id FROM shapes WHERE ST_Intersects(geom, ST_MakeEnvelope(0, 0, 70, 90))";
    assertThat(Database.estimate(connection, sql))
        .isCloseTo(query(connection, sql).size(), withinPercentage(10));
  }

  @Test
  void aFolderKeepsStatisticsAndFeedbackBetweenConnections(@TempDir Path folder)
      throws SQLException {
    String sql = "SELECT * FROM stops WHERE id > 1000";
    String properties =
        "statisticsFolder='" + folder + "';statisticsBudget=8k;statisticsKind=euler++";
    try (Connection first = town.connectAfresh(properties + ";feedback=true")) {
      query(first, "ANALYZE TABLE stops");
      stops.rows.forEach(row -> row[0] = (int) row[0] + 700);
      assertThat(query(first, sql)).hasSize(299);
    }
    Database later = new Database(StatisticsCatalog.inFolder(folder)).with("stops", stops);
    assertThat(later.estimate(sql)).isCloseTo(299, withinPercentage(10));
  }

  @Test
  void aNameIsOnlyEverAName() throws SQLException {
    String name = "a\"; DROP \"b";
    connection.unwrap(CalciteConnection.class).getRootSchema().add(name, Town.districts());
    query(connection, "ANALYZE TABLE \"a\"\"; DROP \"\"b\"");
    assertThat(catalog.get(List.of(name)).orElseThrow().statistics().rowCount()).isEqualTo(100);
  }

  @Test
  void cancellingLeavesTheOldStatistics() throws SQLException {
    query(connection, "ANALYZE TABLE stops");
    CatalogEntry old = catalog.get(STOPS).orElseThrow();
    Statement statement = connection.createStatement();
    ListTable endless =
        new ListTable("id INTEGER", List.of()) {
          @Override
          public Enumerable<Object[]> scan(DataContext context) {
            try {
              statement.cancel();
            } catch (SQLException e) {
              throw new AssertionError(e);
            }
            return Linq4j.asEnumerable(Iterables.cycle(List.<Object[]>of(new Object[] {1})));
          }
        };
    connection.unwrap(CalciteConnection.class).getRootSchema().add("stops", endless);
    assertThatThrownBy(() -> statement.execute("ANALYZE TABLE stops"))
        .hasMessageContaining("cancelled");
    assertThat(catalog.get(STOPS)).containsSame(old);
  }

  @Test
  void explainAnalyzeShowsEstimatedAndActualRows() throws SQLException {
    query(connection, "ANALYZE TABLE stops");
    PreparedStatement explain =
        connection.prepareStatement(
            "EXPLAIN ANALYZE SELECT id FROM stops WHERE id < ? AND MOD(id, 2) = 0");
    explain.setInt(1, 74);
    ResultSet plan = explain.executeQuery();
    assertThat(plan.next()).isTrue();
    assertThat(plan.getString("PLAN")).contains("actual", " 37 ", " 600 ", "sample(");
  }

  @Test
  void planningNeverScansATableUnlessAskedTo() throws SQLException {
    String explain =
        "EXPLAIN PLAN FOR SELECT * FROM rangefinder.statistics WHERE bytes IN (SELECT id FROM stops)";
    query(connection, explain);
    assertThat(stops.scans).hasValue(0);
    try (Connection eager = town.connect("analyzeOnFirstUse=true;statisticsBudget=2k")) {
      query(eager, explain);
      int scans = stops.scans.get();
      query(eager, explain);
      assertThat(stops.scans).hasValue(scans);
    }
    assertThat(catalog.entries()).extracting(CatalogEntry::table).containsExactly(STOPS);
  }

  @ParameterizedTest
  @CsvSource({
    "feedback=yes, feedback must be true or false",
    "statisticsBudget=much, is not a budget",
    "statisticsKind=oiler, euler++"
  })
  void aWrongPropertyNamesItsCause(String property, String message) {
    assertThatThrownBy(() -> town.connectAfresh(property))
        .isInstanceOf(SQLException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aModelOfJavaObjectsIsAnalyzedUnderCalcitesDefaultCasing() throws SQLException {
    String model =
        "inline:{version: 1, defaultSchema: 'LOG', schemas: [{name: 'LOG', type: 'custom',"
            + " factory: 'org.apache.calcite.adapter.java.ReflectiveSchema$Factory',"
            + " operand: {class: '%s'}}]}".formatted(Log.class.getName());
    try (Connection log =
        DriverManager.getConnection("jdbc:rangefinder:feedback=true;model=" + model)) {
      query(log, "ANALYZE TABLE events WITH (budget = 2k)");
      String sql = "SELECT \"id\" FROM \"events\" WHERE \"at\" < TIMESTAMP '2020-01-11 00:00:00'";
      assertThat(query(log, sql)).hasSize(10);
      assertThat(Database.estimate(log, sql)).isCloseTo(10, within(1.5));
      assertThat(query(log, "SELECT schema_name, table_name FROM rangefinder.statistics"))
          .containsExactly(List.of("LOG", "events"));
    }
  }

  /** A schema of Java objects. */
  public static final class Log {
    public final Event[] events = IntStream.range(0, 60).mapToObj(Event::new).toArray(Event[]::new);
  }

  /** One for each day from the start of 2020. */
  public static final class Event {
    public final int id;
    public final Timestamp at;

    Event(int id) {
      this.id = id;
      this.at = Timestamp.valueOf(LocalDateTime.of(2020, 1, 1, 12, 0).plusDays(id));
    }
  }
}
