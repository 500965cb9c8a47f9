package dev.rangefinder.engines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.collect.HashMultiset;
import dev.rangefinder.engines.internal.command.EnginePlanText;
import dev.rangefinder.engines.internal.local.LocalEngine;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Rows;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** What holds in every engine. Two copies run side by side, one of them without the plugin. */
@Tag("slow")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class EngineContract<E extends LocalEngine> {
  E own;
  E ours;

  abstract E start(boolean hasPlugin);

  /** What the engine makes of a name without quotes. */
  abstract String cased(String name);

  @BeforeAll
  void startBoth() {
    own = start(false);
    ours = start(true);
    Forum.load(own, this::cased);
    Forum.load(ours, this::cased);
    own.analyzeItself(Forum.TABLES.keySet().stream().map(this::cased).toList());
    ours.executeInPlugin("ANALYZE TABLE users, posts, badges");
  }

  @AfterAll
  void stopBoth() {
    own.close();
    ours.close();
  }

  static EnginePlanText plan(LocalEngine engine, String query) {
    return new EnginePlanText(engine.explain(query));
  }

  /** Loads the numbers below a bound, each with its last digit. */
  void loadNumbers(LocalEngine engine, String table, int bound) {
    engine.load(
        cased(table),
        Rows.of(
            List.of(
                new Column(cased("n"), ColumnType.INTEGER),
                new Column(cased("digit"), ColumnType.INTEGER)),
            LongStream.range(0, bound).mapToObj(n -> new Object[] {n, n % 10}).toList()));
  }

  @Test
  void givesTheSameResultsByOtherPlans() {
    Random random = new Random(13);
    int otherPlans = 0;
    int withRows = 0;
    for (int i = 0; i < 20; i++) {
      String query = Forum.query(random);
      List<List<?>> expected = own.rows(query);
      assertThat(HashMultiset.create(ours.rows(query)))
          .as(query)
          .isEqualTo(HashMultiset.create(expected));
      withRows += expected.isEmpty() ? 0 : 1;
      otherPlans += operators(own, query).equals(operators(ours, query)) ? 0 : 1;
    }
    assertThat(withRows).isGreaterThan(15);
    assertThat(otherPlans).isGreaterThan(2);
  }

  private static String operators(LocalEngine engine, String query) {
    return plan(engine, query).outline().replaceAll("(?m)^ *[\\d,]+", "");
  }

  @Test
  void estimatesNearTheExactCounts() {
    for (String query :
        List.of(
            "SELECT id FROM posts WHERE score < 10 AND readers < 100",
            "SELECT readers + 1 FROM posts WHERE written < TIMESTAMP '2008-06-01 12:00:00'",
            "SELECT * FROM posts WHERE closed OR author IS NULL",
            "SELECT lat FROM users WHERE joined >= DATE '2013-01-01'",
            "SELECT id FROM users WHERE town = 'town \"0\", here' AND lon < 3",
            "SELECT grade, COUNT(*) FROM badges WHERE grade > 4 GROUP BY grade",
            "SELECT p.id FROM posts p JOIN users u ON p.author = u.id WHERE p.score < 10",
            "SELECT p.id FROM posts p JOIN badges b ON p.author = b.holder",
            "SELECT id FROM posts WHERE score < 10 LIMIT 30")) {
      assertThat(plan(ours, query).rows())
          .as(query)
          .isCloseTo(own.rows(query).size(), withinPercentage(25));
    }
  }

  @Test
  void joinsTheFewRowsFirst() {
    // An even spread between the extremes would keep no post, and nearly every user.
    String query =
        """
        SELECT p.id FROM posts p, badges b, badges c, users u
        WHERE p.author = b.holder AND b.grade = c.grade AND c.holder = u.id
          AND p.score < 90 AND u.karma BETWEEN 100 AND 110""";
    assertThat(largestEstimate(ours, query)).isLessThan(500_000);
    assertThat(plan(ours, query).outline().lines().filter(line -> line.contains("Join")))
        .hasSize(3);
    assertThat(operators(ours, query)).isNotEqualTo(operators(own, query));
  }

  private static double largestEstimate(LocalEngine engine, String query) {
    return engine
        .explain(query)
        .lines()
        .filter(line -> line.contains("rowcount"))
        .mapToDouble(line -> new EnginePlanText(line).rows())
        .max()
        .orElseThrow();
  }

  @Test
  void leavesTablesWithoutStatisticsAlone() {
    for (LocalEngine engine : List.of(own, ours)) {
      loadNumbers(engine, "some_numbers", 300);
      loadNumbers(engine, "more_numbers", 900);
    }
    for (String query :
        List.of(
            "SELECT * FROM some_numbers WHERE n < 7 OR digit = 3",
            "SELECT digit, COUNT(*) FROM more_numbers GROUP BY digit",
            "SELECT * FROM some_numbers a, more_numbers b, some_numbers c, more_numbers d"
                + " WHERE a.n = b.n AND b.digit = c.digit AND c.n = d.n AND d.n > 5",
            "SELECT * FROM some_numbers WHERE n NOT IN (SELECT digit FROM more_numbers)")) {
      assertThat(withoutIds(ours.explain(query))).isEqualTo(withoutIds(own.explain(query)));
    }
  }

  private static String withoutIds(String plan) {
    return plan.replaceAll(", id = \\d+", "");
  }

  @Test
  void seesThePresentStatistics() {
    loadNumbers(ours, "fresh", 1000);
    String query = "SELECT * FROM fresh WHERE n < 40";
    double guess = plan(ours, query).rows();
    assertThat(guess).isGreaterThan(100);
    ours.executeInPlugin("ANALYZE TABLE fresh WITH (budget = 8k)");
    assertThat(plan(ours, query).rows()).isCloseTo(40, withinPercentage(10));
    ours.executeInPlugin("DROP STATISTICS fresh");
    assertThat(plan(ours, query).rows()).isEqualTo(guess);
  }

  @Test
  void analysesAnEmptyTable() {
    loadNumbers(ours, "nothing_yet", 0);
    ours.executeInPlugin("ANALYZE TABLE nothing_yet");
    assertThat(plan(ours, "SELECT * FROM nothing_yet").rows()).isLessThanOrEqualTo(1);
    assertThat(ours.rows("SELECT * FROM nothing_yet a, users u WHERE a.n = u.id")).isEmpty();
  }

  @Test
  void namesTheCauseOfAWrongStatement() {
    assertThatThrownBy(() -> ours.executeInPlugin("ANALYZE TABLE users, missing"))
        .hasStackTraceContaining("there is no table");
    assertThatThrownBy(() -> ours.executeInPlugin("ANALYZE TABLE users WITH (kind = odd)"))
        .hasStackTraceContaining("odd");
    assertThatThrownBy(() -> ours.executeInPlugin("DELETE FROM users"))
        .hasStackTraceContaining("expected ANALYZE TABLE or DROP STATISTICS");
    assertThat(plan(ours, "SELECT * FROM users WHERE id < 100").rows())
        .isCloseTo(100, withinPercentage(10));
  }
}
