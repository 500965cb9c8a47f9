package dev.rangefinder.calcite.internal.order;

import static dev.rangefinder.calcite.testing.SideBySide.row;
import static dev.rangefinder.calcite.testing.SideBySide.shape;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.calcite.testing.SideBySide;
import java.sql.SQLException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Homes and shops make the smallest join, but the search can serve only the last one. */
class NearestOrderTest {
  private static final String TABLES =
      " FROM homes h JOIN shops s ON h.zone_id = s.zone_id JOIN offers o ON o.shop = s.id ";
  private static final String DISTANCE = "ST_Distance(h.g, s.g)";
  private static final String RANKED =
      "SELECT * FROM (SELECT h.id AS home, o.id AS offer, ROW_NUMBER() OVER (PARTITION BY h.id ORDER BY "
          + DISTANCE
          + ", o.id) AS n"
          + TABLES
          + ")";

  private static SideBySide engines;

  @BeforeAll
  static void addTables() throws SQLException {
    String place = "id INTEGER, zone_id INTEGER, g GEOMETRY";
    engines =
        new SideBySide("")
            .table("homes", place, 20, i -> row(i, i % 2, shape("POINT (%s 1)", 3 * i)))
            .table("shops", place, 40, i -> row(i, i % 2, shape("POINT (%s %s)", i, i % 7)))
            .table("offers", "id INTEGER, shop INTEGER", 1000, i -> row(i, i % 40))
            .analyze("homes", "shops", "offers");
  }

  @AfterAll
  static void close() throws SQLException {
    engines.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        RANKED + " WHERE n <= 3",
        "SELECT h.id, o.id" + TABLES + "ORDER BY " + DISTANCE + ", 1, 2 LIMIT 3",
        "SELECT h.id, MIN(" + DISTANCE + ")" + TABLES + "GROUP BY h.id"
      })
  void theSearchedJoinComesLast(String sql) throws SQLException {
    assertThat(engines.plan(sql)).contains("EnumerableNearestJoin");
    assertThat(engines.sameRows(sql)).isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        RANKED + " WHERE n > 3",
        "SELECT h.id, o.id" + TABLES + "ORDER BY ST_Distance(h.g, ST_Point(0, 0)) LIMIT 3"
      })
  void theSmallestJoinComesFirstWhereNoSearchServes(String sql) throws SQLException {
    String plan = engines.plan(sql).toLowerCase();
    String firstJoin = plan.substring(plan.lastIndexOf("join("));

    assertThat(firstJoin).contains("homes", "shops");
    assertThat(plan).doesNotContain("enumerablenearestjoin");
  }
}
