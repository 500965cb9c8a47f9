package dev.rangefinder.calcite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.testing.Database;
import dev.rangefinder.calcite.testing.JoinOrders;
import dev.rangefinder.calcite.testing.Town;
import org.apache.calcite.rel.RelNode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The order that is chosen, not only the numbers, follows the data under a window. */
class JoinOrderFlipTest {
  private static final String SQL =
      "SELECT s.id, t.id, d.id FROM shops s, stops t, districts d"
          + " WHERE ST_DWithin(s.geom, t.geom, 4) AND t.district = d.id"
          + " AND ST_Intersects(s.geom, ST_MakeEnvelope(%s))";

  @ParameterizedTest
  @ValueSource(
      strings = {"euler++", "stholes+", "sthistogram", "mw", "minskew", "synthesis", "sample"})
  void theFirstJoinChangesWhenOnlyTheWindowMoves(String kind) {
    Database town = Town.analyzed(Analyzer.create().kind(kind).budget(8 * 1024));
    RelNode empty = town.physical(SQL.formatted("85, 15, 95, 25"), town.rangefinder.program());
    RelNode dense = town.physical(SQL.formatted("15, 15, 25, 25"), town.rangefinder.program());
    assertThat(JoinOrders.firstJoin(empty)).containsExactlyInAnyOrder("shops", "stops");
    assertThat(JoinOrders.firstJoin(dense)).containsExactlyInAnyOrder("stops", "districts");
    assertThat(town.rangefinder.source(dense)).contains(kind);
  }
}
