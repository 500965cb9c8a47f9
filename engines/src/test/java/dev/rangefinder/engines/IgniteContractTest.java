package dev.rangefinder.engines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rangefinder.engines.internal.command.EnginePlanText;
import dev.rangefinder.engines.internal.local.LocalIgnite;
import dev.rangefinder.ignite.RangefinderPlugin;
import java.util.List;
import java.util.Locale;
import org.apache.ignite.Ignite;
import org.apache.ignite.cache.query.SqlFieldsQuery;
import org.apache.ignite.configuration.CacheConfiguration;
import org.junit.jupiter.api.Test;

/** The contract on two nodes, and what only a cluster shows. */
class IgniteContractTest extends EngineContract<LocalIgnite> {
  @Override
  LocalIgnite start(boolean hasPlugin) {
    return new LocalIgnite(hasPlugin, 2);
  }

  @Override
  String cased(String name) {
    return name.toUpperCase(Locale.ROOT);
  }

  @Test
  void servesAClientThatJoinsLater() {
    loadNumbers(ours, "remote", 500);
    try (Ignite client = ours.join(ours.configuration().setClientMode(true))) {
      assertThat(estimate(client, "SELECT * FROM users WHERE id < 100"))
          .isCloseTo(100, withinPercentage(10));
      RangefinderPlugin.of(client).execute("ANALYZE TABLE public.remote");
    }
    assertThat(plan(ours, "SELECT * FROM remote WHERE n < 20").rows())
        .isCloseTo(20, withinPercentage(10));
  }

  private static double estimate(Ignite node, String query) {
    SqlFieldsQuery explain = new SqlFieldsQuery("EXPLAIN PLAN FOR " + query);
    return new EnginePlanText((String) LocalIgnite.cursor(node, explain).getAll().get(0).get(0))
        .rows();
  }

  @Test
  void followsATableThatGrowsAndIsDropped() throws InterruptedException {
    ours.execute(
        "CREATE TABLE \"odd \"\"one\" (k INT, j INT, t TIME, d DECIMAL(9, 2), u UUID,"
            + " PRIMARY KEY (k, j)) WITH \"template=replicated\"");
    String fill =
        "INSERT INTO \"odd \"\"one\" SELECT x, %d, TIME '12:00:00', x, NULL"
            + " FROM TABLE(SYSTEM_RANGE(1, 400))";
    ours.execute(fill.formatted(0));
    RangefinderPlugin plugin = RangefinderPlugin.of(ours.nodes().get(1));
    assertThat(plugin.execute("ANALYZE TABLE \"odd \"\"one\"").get(0).statistics().rowCount())
        .isEqualTo(400);
    ours.execute(fill.formatted(1));
    assertThat(
            plan(ours, "SELECT k FROM \"odd \"\"one\" WHERE d <= 50 AND t > TIME '11:00:00'")
                .rows())
        .isCloseTo(100, withinPercentage(10));

    ours.execute("DROP TABLE \"odd \"\"one\"");
    List<String> name = List.of("PUBLIC", "odd \"one");
    for (int i = 0; i < 300 && plugin.catalog().get(name).isPresent(); i++) {
      Thread.sleep(100);
    }
    assertThat(plugin.catalog().get(name)).isEmpty();
  }

  @Test
  void plansLookupsAndParameters() {
    String lookups =
        "SELECT /*+ CNL_JOIN */ p.id FROM users u JOIN posts p ON p.author = u.id WHERE p.score < 10";
    assertThat(plan(ours, lookups).text()).contains("CorrelatedNestedLoopJoin");
    assertThat(plan(ours, lookups).rows())
        .isCloseTo(
            plan(ours, lookups.replace("CNL_JOIN", "HASH_JOIN")).rows(), withinPercentage(1));
    SqlFieldsQuery query = new SqlFieldsQuery("SELECT id FROM users WHERE id < ?").setArgs(5L);
    assertThat(LocalIgnite.cursor(ours.nodes().get(1), query).getAll()).hasSize(5);
  }

  @Test
  void refusesATableWithoutColumnsOfItsOwn() {
    ours.nodes()
        .get(0)
        .createCache(
            new CacheConfiguration<Long, String>("plain")
                .setSqlSchema("PUBLIC")
                .setIndexedTypes(Long.class, String.class));
    assertThatThrownBy(() -> ours.executeInPlugin("ANALYZE TABLE string"))
        .hasMessage("PUBLIC.STRING has only _KEY and _VAL, which get no statistics");
  }

  @Test
  void refusesViewsAndOtherSchemas() {
    assertThatThrownBy(() -> ours.executeInPlugin("ANALYZE TABLE sys.nodes"))
        .hasMessage("SYS.NODES is a view, and not a table");
    assertThatThrownBy(() -> ours.executeInPlugin("ANALYZE TABLE nowhere.users"))
        .hasMessage("there is no table NOWHERE.USERS");
  }
}
