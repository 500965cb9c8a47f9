package dev.rangefinder.calcite;

import static dev.rangefinder.calcite.testing.SideBySide.row;
import static dev.rangefinder.calcite.testing.SideBySide.shape;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.internal.lineage.Lineage;
import dev.rangefinder.calcite.internal.metadata.Installation;
import dev.rangefinder.calcite.internal.predicate.RowCondition;
import dev.rangefinder.calcite.testing.Database;
import dev.rangefinder.calcite.testing.ListTable;
import dev.rangefinder.calcite.testing.SideBySide;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptListener;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.rel.RelNode;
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
    SideBySide.skipOnOldCalcite("its decorrelation crashes");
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

  @Test
  void testsForAPartnerDoNotPileUpInALineage() {
    Database database = new Database();
    List<Object[]> rows = IntStream.range(0, 30).mapToObj(i -> row(i)).toList();
    database.analyzed("t", new ListTable("id INTEGER", rows), Analyzer.create());
    StringBuilder sql = new StringBuilder("SELECT 1 FROM t");
    for (int i = 0; i < 4; i++) {
      sql.append(" LEFT JOIN t t%d ON t%1$d.id = t.id AND t%1$d.id > %1$d".formatted(i));
    }
    RelNode plan = database.installed(sql.toString());
    Lineage lineage =
        Installation.lineagesOf(plan.getCluster())
            .orElseThrow()
            .of(plan, plan.getCluster().getMetadataQuery());

    assertThat(lineage.rows()).isBetween(24.0, 36.0);
    assertThat(
            lineage.branches().stream()
                .flatMap(branch -> branch.selection().residual().stream())
                .flatMap(RowCondition::flatten))
        .filteredOn(RowCondition.Exists.class::isInstance)
        .hasSizeLessThan(13);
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
