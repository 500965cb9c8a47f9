package dev.rangefinder.calcite.jdbc;

import static dev.rangefinder.calcite.testing.Database.query;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.testing.Database;
import dev.rangefinder.calcite.testing.JoinOrders;
import dev.rangefinder.calcite.testing.ListTable;
import dev.rangefinder.calcite.testing.Town;
import dev.rangefinder.catalog.CatalogEntry;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.rel.RelNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Executed queries correct the statistics, and only with what is true. */
class FeedbackTest {
  private static final List<String> SHOPS = List.of("shops");
  private static final String EAST =
      "SELECT id FROM shops WHERE ST_Intersects(geom, ST_MakeEnvelope(80.5, 0, 200, 100))";

  private final ListTable shops = Town.shops();

  private Database town(ListTable table, String kind) {
    return new Database().analyzed("shops", table, Analyzer.create().kind(kind).budget(32 * 1024));
  }

  private static void moveEast(ListTable table, double by) {
    for (Object[] shop : table.rows) {
      shop[7] = (Double) shop[7] + by;
      shop[9] = Town.point((Double) shop[7], (Double) shop[8]);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "stholes+"})
  void estimatesOfUnseenWindowsRecoverFromAShift(String kind) throws SQLException {
    Database town = town(shops, kind);
    moveEast(shops, 45);
    assertThat(medianError(town)).isGreaterThan(3);
    try (Connection connection = town.connect("feedback=true")) {
      for (Envelope window : windows(1, 80)) {
        query(connection, select(window));
        town.rangefinder.flushFeedback();
      }
    }
    assertThat(medianError(town)).isLessThan(1.3);
    assertThat(town.rangefinder.catalog().get(SHOPS).orElseThrow().statistics().toBytes())
        .hasSizeLessThanOrEqualTo(32 * 1024);
  }

  private List<Envelope> windows(long seed, int count) {
    Random random = new Random(seed);
    List<Envelope> windows = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Envelope window = ((Geometry) shops.rows.get(random.nextInt(3000))[9]).getEnvelopeInternal();
      window.expandBy(3 + 7 * random.nextDouble());
      windows.add(window);
    }
    return windows;
  }

  private static String select(Envelope box) {
    return "SELECT kind FROM shops WHERE ST_Intersects(geom, ST_MakeEnvelope(%s, %s, %s, %s))"
        .formatted(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY());
  }

  private double medianError(Database town) {
    List<Double> errors = new ArrayList<>();
    for (Envelope window : windows(2, 31)) {
      long count =
          shops.rows.stream().filter(s -> window.contains((Double) s[7], (Double) s[8])).count();
      errors.add(Database.qError(town.estimate(select(window)), count));
    }
    return errors.stream().sorted().toList().get(15);
  }

  @Test
  void aRepeatedJoinLearnsItsSizeAndAWrongOrderMendsItself() throws SQLException {
    String sql =
        "SELECT s.id FROM shops s, stops t, districts d"
            + " WHERE ST_DWithin(s.geom, t.geom, 6) AND t.district = d.id";
    Analyzer analyzer = Analyzer.create().budget(8 * 1024);
    moveEast(shops, 500);
    Database town = Town.analyzed(analyzer).analyzed("shops", shops, analyzer);
    moveEast(shops, -500);
    assertThat(JoinOrders.firstJoin(town.physical(sql, town.rangefinder.program())))
        .contains("shops");
    int rows;
    try (Connection connection = town.connect("feedback=true")) {
      rows = query(connection, sql).size();
    }
    RelNode mended = town.physical(sql, town.rangefinder.program());
    assertThat(JoinOrders.firstJoin(mended)).containsExactlyInAnyOrder("stops", "districts");
    assertThat(Database.rows(mended)).isEqualTo(rows);
    assertThat(town.rangefinder.source(mended)).endsWith("feedback");

    town.rangefinder.analyze(town.schema, "stops", analyzer);
    assertThat(town.rangefinder.source(town.installed(sql))).doesNotContain("feedback");
  }

  @Test
  void aTableThatHasGrownIsCountedWhenItIsReadWhole() throws SQLException {
    Database town = town(shops, "euler++");
    double before = town.estimate("SELECT * FROM shops WHERE floors = 1");
    shops.rows.addAll(List.copyOf(shops.rows));
    try (Connection connection = town.connect("feedback=true")) {
      query(connection, "SELECT MAX(price) FROM shops");
    }
    assertThat(town.estimate("SELECT * FROM shops")).isEqualTo(6000);
    assertThat(town.estimate("SELECT * FROM shops WHERE floors = 1")).isEqualTo(2 * before);
  }

  @Test
  void resultsThatAreCutShortTeachNothing() throws SQLException {
    AtomicBoolean cancels = new AtomicBoolean();
    ListTable yielding =
        new ListTable(Town.SHOP_COLUMNS, shops.rows) {
          @Override
          public Enumerable<Object[]> scan(DataContext context) {
            AtomicBoolean flag = DataContext.Variable.CANCEL_FLAG.get(context);
            // Like Calcite's CSV tables, it answers a cancellation by ending early.
            return super.scan(context)
                .takeWhile(row -> !cancels.get() || (int) row[0] < 1950 || flag.getAndSet(true));
          }
        };
    Database town = town(yielding, "euler++");
    moveEast(yielding, 100);
    CatalogEntry before = town.rangefinder.catalog().get(SHOPS).orElseThrow();
    try (Connection connection = town.connect("feedback=true");
        Statement statement = connection.createStatement()) {
      assertThat(query(connection, EAST + " LIMIT 500")).hasSize(500);
      assertThat(query(connection, EAST.replace("shops", "(SELECT * FROM shops LIMIT 2000)")))
          .hasSize(2000);
      assertThatThrownBy(() -> query(connection, EAST.replace("id", "1 / (id - 900)")))
          .hasStackTraceContaining("by zero");
      statement.executeQuery(EAST).next();
      cancels.set(true);
      assertThatThrownBy(() -> query(connection, EAST)).hasMessageContaining("cancel");
      town.rangefinder.flushFeedback();
      assertThat(town.rangefinder.catalog().get(SHOPS)).containsSame(before);

      cancels.set(false);
      query(connection, EAST);
    }
    assertThat(town.estimate(EAST)).isCloseTo(3000, withinPercentage(10));
  }

  @Test
  void anEnginesOwnExecutorGivesFeedback() {
    Database town = town(shops, "euler++");
    moveEast(shops, 100);
    town.rangefinder.feedback(town.installed(EAST).getInput(0), 3000, shops.rows);
    String cheap = "SELECT * FROM shops WHERE kind = 'bar' OR price < 5";
    town.rangefinder.feedback(town.installed(cheap), 17, List.of());
    town.rangefinder.flushFeedback();
    assertThat(town.estimate(EAST.replace("80.5, 0, 200, 100", "110, 10, 130, 30")))
        .isCloseTo(1630, withinPercentage(25));
    assertThat(town.estimate(cheap)).isEqualTo(17);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT price * 2, kind FROM shops WHERE floors = 2 AND price < 3 ORDER BY 1",
        "SELECT id FROM (SELECT id FROM shops) WHERE id < 5",
        "SELECT a.id, b.id FROM shops a LEFT JOIN (SELECT * FROM shops WHERE floors = 1) b"
            + " ON ST_DWithin(a.geom, b.geom, 1) WHERE a.id < 9",
      })
  void observingChangesNoResult(String sql) throws SQLException {
    Database town = town(shops, "euler++");
    try (Connection observed = town.connect("feedback=true");
        Connection plain = town.connect("")) {
      assertThat(query(observed, sql)).isNotEmpty().isEqualTo(query(plain, sql));
    }
  }
}
