package dev.rangefinder.engines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rangefinder.engines.internal.command.EnginePlanText;
import dev.rangefinder.engines.internal.local.LocalIgnite;
import dev.rangefinder.ignite.RangefinderPlugin;
import java.util.List;
import java.util.Locale;
import org.apache.ignite.Ignite;
import org.apache.ignite.cache.query.SqlFieldsQuery;
import org.junit.jupiter.api.Test;

class IgniteIndexTest {
  /**
   * Most scores are below 90, and few posts have such an id, but each node has scores of a million.
   */
  private static final String QUERY = "SELECT readers FROM posts WHERE score < 90 AND id < 100";

  @Test
  void statisticsFromOneNodeChooseTheIndexOnTheOther() {
    try (LocalIgnite cluster = new LocalIgnite(true, 2)) {
      Forum.load(cluster, name -> name.toUpperCase(Locale.ROOT));
      cluster.execute(
          "UPDATE posts SET score = CAST(1000000 AS BIGINT) WHERE id BETWEEN 1000 AND 1063");
      cluster.execute("CREATE INDEX by_score ON posts (score)");
      cluster.execute("CREATE INDEX by_id ON posts (id)");
      cluster.analyzeItself(List.of("POSTS"));
      List<List<?>> rows = cluster.rows(QUERY);
      assertThat(new EnginePlanText(cluster.explain(QUERY)).indexes()).isEqualTo("BY_SCORE");

      Ignite ignite = cluster.nodes().get(1);
      RangefinderPlugin.of(ignite).execute("ANALYZE TABLE posts, users");
      assertThat(RangefinderPlugin.of(cluster.nodes().get(0)).catalog().entries())
          .map(entry -> entry.statistics().rowCount())
          .containsExactlyInAnyOrder((long) Forum.POSTS, (long) Forum.USERS);

      EnginePlanText plan = new EnginePlanText(cluster.explain(QUERY));
      assertThat(plan.indexes()).isEqualTo("BY_ID");
      assertThat(plan.rows()).isCloseTo(rows.size(), withinPercentage(25));
      assertThat(LocalIgnite.cursor(ignite, new SqlFieldsQuery(QUERY)).getAll())
          .containsExactlyInAnyOrderElementsOf(rows);
    }
  }
}
