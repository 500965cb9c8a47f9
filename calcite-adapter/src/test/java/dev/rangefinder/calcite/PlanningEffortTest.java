package dev.rangefinder.calcite;

import static dev.rangefinder.calcite.testing.SideBySide.row;
import static dev.rangefinder.calcite.testing.SideBySide.shape;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.calcite.testing.SideBySide;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.calcite.plan.RelOptListener;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.runtime.Hook;
import org.junit.jupiter.api.Test;

/** Planning does a bounded amount of work, counted in the rules that Calcite's planner tries. */
class PlanningEffortTest {
  private static final String SUB_QUERIES =
      """
      SELECT h.id FROM harbour h LEFT JOIN patrol p ON ST_Equals(p.g, h.g) JOIN trip t ON h.id = t.port
      WHERE t.seats < (SELECT COUNT(*) FROM harbour x WHERE ST_Equals(x.g, t.g))
        AND EXISTS (SELECT 1 FROM trip u WHERE t.seats IS NOT DISTINCT FROM u.seats)
      """;

  private static SideBySide engines(String properties) throws SQLException {
    return new SideBySide(properties)
        .table("harbour", "id INTEGER, g GEOMETRY", 4, i -> row(i, shape("POINT(%d 0)", i % 2)))
        .table("patrol", "g GEOMETRY", 3, i -> row(shape("POINT(%d 0)", i)))
        .table(
            "trip",
            "port INTEGER, seats INTEGER, g GEOMETRY",
            4,
            i -> row(i, i, shape("POINT(%d 0)", i % 2)))
        .analyze("harbour", "patrol", "trip");
  }

  @Test
  void subQueriesOverOuterJoinsTakeLessWorkThanInStockCalcite() throws SQLException {
    try (SideBySide engines = engines("")) {
      assertThat(engines.sameRows(SUB_QUERIES)).isNotEmpty();
      assertThat(rulesTried(engines.ours, SUB_QUERIES))
          .isPositive()
          .isLessThan(rulesTried(engines.stock, SUB_QUERIES));
    }
  }

  @Test
  void nestedProjectionsAreNotInlinedPastALimit() throws SQLException {
    String sql = "SELECT h.id n FROM harbour h JOIN trip t ON h.id = t.port";
    for (int level = 0; level < 24; level++) {
      sql = "SELECT MOD(n + n, 7) n FROM (%s) a JOIN trip t ON t.port = 0".formatted(sql);
    }
    try (SideBySide engines = engines("")) {
      assertThat(SideBySide.rows(engines.ours, "SELECT * FROM (" + sql + ") WHERE n > 0"))
          .containsExactlyInAnyOrder("1", "2", "3");
    }
  }

  private static int rulesTried(Connection connection, String sql) throws SQLException {
    AtomicInteger tried = new AtomicInteger();
    RelOptListener counter =
        com.google.common.reflect.Reflection.newProxy(
            RelOptListener.class,
            (proxy, method, event) ->
                tried.addAndGet(method.getName().equals("ruleAttempted") ? 1 : 0));
    Consumer<RelOptPlanner> listen = planner -> planner.addListener(counter);
    try (Hook.Closeable ignored = Hook.PLANNER.addThread(listen)) {
      SideBySide.rows(connection, "EXPLAIN PLAN FOR " + sql);
    }
    return tried.get();
  }
}
