package dev.rangefinder.calcite.jdbc;

import static dev.rangefinder.calcite.testing.Database.query;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rangefinder.calcite.testing.Database;
import dev.rangefinder.calcite.testing.Town;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Locale;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Statements as large as programs write them, from their text to their plan. */
class LimitsTest {
  private static final Database TOWN = Town.shared();
  private static final String CENTRE = "ST_Intersects(geom, ST_MakeEnvelope(10, 10, 30, 30))";

  private static String chain(int length, String between, IntFunction<String> term) {
    return IntStream.range(0, length).mapToObj(term).collect(joining(between));
  }

  private static double estimate(String condition) throws SQLException {
    try (Connection connection = TOWN.connect("")) {
      return Database.estimate(connection, "SELECT id FROM shops WHERE " + condition);
    }
  }

  /** Calcite's parser takes a frame of stack for each OR. */
  private static double estimateWithStack(int bytes, String condition) throws Exception {
    FutureTask<Double> task = new FutureTask<>(() -> estimate(condition));
    new Thread(null, task, "planner", bytes).start();
    return task.get();
  }

  @Test
  void tenThousandOrsOfOneColumnAreEstimatedWithAWindow() throws Exception {
    String ors = chain(10_000, " OR ", i -> "id = " + (1500 + i));
    assertThat(estimateWithStack(16 << 20, CENTRE + " AND (" + ors + ")"))
        .isCloseTo(estimate(CENTRE) / 2, withinPercentage(20));
  }

  @Test
  void aStatementThatOverflowsTheParsersStackSaysSo() {
    String deep = "(".repeat(5000) + "id = 1" + ")".repeat(5000);
    assertThatThrownBy(() -> estimateWithStack(512 << 10, deep)).hasMessageContaining("-Xss16m");
  }

  @Test
  void aListMayBeOfAnyLength() throws SQLException {
    assertThat(estimate("id IN (" + chain(20_000, ", ", i -> "" + (2000 + i)) + ")"))
        .isCloseTo(1000, withinPercentage(10));
  }

  @Test
  void windowsAreEstimatedUpToTheLimitAndThenGuessed() throws SQLException {
    IntFunction<String> window =
        i ->
            "ST_Intersects(geom, ST_MakeEnvelope(10, %s, 30, %s))"
                .formatted((100 + i) / 10.0, (101 + i) / 10.0);
    assertThat(estimate(chain(200, " OR ", window)))
        .isCloseTo(estimate(CENTRE), withinPercentage(20));
    assertThat(estimate(chain(1001, " OR ", window))).isEqualTo(0.25 * 3000);
  }

  @Test
  void aWindowOfTooManyVerticesCountsAsItsBox() throws SQLException {
    IntFunction<String> triangle =
        vertices ->
            "ST_Intersects(geom, ST_GeomFromText('POLYGON ((10 10, %s, 10 10))'))"
                .formatted(
                    chain(
                        vertices,
                        ", ",
                        i -> {
                          double along = 20.0 * i / (vertices - 1);
                          return String.format(Locale.ROOT, "%.4f %.4f", 10 + along, 30 - along);
                        }));
    double box = estimate(CENTRE);
    assertThat(estimate(triangle.apply(1000))).isCloseTo(box / 2, withinPercentage(15));
    assertThat(TOWN.estimate("SELECT * FROM shops WHERE " + triangle.apply(100_001)))
        .isCloseTo(box, withinPercentage(2));
  }

  @Test
  void aLongChainKeepsItsMeaning() throws SQLException {
    String ors = chain(100, " OR ", i -> "id = " + 3 * i + " AND price IS NOT NULL");
    String ands = chain(70, " AND ", i -> "id <> " + 3 * i);
    String same = "MOD(id, 3) = 0 AND id BETWEEN 210 AND 297 AND price IS NOT NULL";
    try (Connection connection = TOWN.connect("")) {
      assertThat(query(connection, "SELECT id FROM shops WHERE (" + ors + ") AND " + ands))
          .isNotEmpty()
          .isEqualTo(query(connection, "SELECT id FROM shops WHERE " + same));
    }
  }
}
