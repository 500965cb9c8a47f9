package dev.rangefinder.calcite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rangefinder.calcite.explain.PlanNode;
import dev.rangefinder.calcite.testing.Database;
import dev.rangefinder.calcite.testing.Town;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlExplainLevel;
import org.apache.calcite.tools.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Joins, groupings and unions, against the exact count. */
class JoinEstimatesTest {
  private static final Database TOWN = Town.shared();
  private static final String HAS_STOP =
      "EXISTS (SELECT 1 FROM stops t WHERE ST_Contains(d.geom, t.geom) AND t.id < 60)";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "stops t JOIN districts d ON t.district = d.id",
        "stops t JOIN districts d ON t.district <> d.id",
        "shops s JOIN districts d ON ST_Within(s.geom, d.geom)",
        "shops s JOIN districts d ON ST_Contains(ST_Envelope(d.geom), ST_Point(s.lon, s.lat))",
        "stops t JOIN districts d ON ST_Disjoint(t.geom, d.geom)",
        "shops s JOIN stops t ON ST_DWithin(s.geom, t.geom, 3.5)",
        "shops s JOIN stops t ON ST_Intersects(s.geom, ST_Buffer(t.geom, 3.5))",
        "shops s JOIN stops t ON ST_DWithin(s.geom, t.geom, 9) AND ST_Distance(s.geom, t.geom) > 6",
        "stops a JOIN stops b ON ST_DWithin(a.geom, b.geom, 1.5) AND a.id <> b.id",
        "stops a JOIN stops b ON ST_DWithin(a.geom, b.geom, 1.5) AND a.id < b.id",
        "stops a JOIN stops b ON ST_DWithin(a.geom, b.geom, 1.5) AND a.id >= b.id",
        "stops t JOIN districts d ON t.district = d.id OR t.id = d.id",
        "stops t JOIN shops s ON ST_DWithin(s.geom, t.geom, 5) JOIN districts d ON t.district = d.id",
        "districts d LEFT JOIN stops t ON ST_Contains(d.geom, t.geom)",
        "stops t LEFT JOIN districts d ON ST_Contains(d.geom, t.geom)",
        "stops t RIGHT JOIN districts d ON t.district = d.id AND t.id < 100",
        "stops t FULL JOIN districts d ON t.district = d.id AND d.id > 20",
        "districts d LEFT JOIN stops t ON ST_Contains(d.geom, t.geom) WHERE t.id IS NULL",
        "districts d WHERE " + HAS_STOP,
        "districts d WHERE NOT " + HAS_STOP,
        "districts d WHERE d.id IN (SELECT district FROM stops)",
        "districts d WHERE NOT EXISTS (SELECT 1 FROM stops t WHERE t.district = d.id)",
        "shops WHERE floors IN (1, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24,"
            + " 25, 26, 27)",
        "(SELECT kind, floors FROM shops WHERE floors < 3 GROUP BY kind, floors)",
        "(SELECT district FROM stops WHERE id < 30 GROUP BY district)",
        "(SELECT kind FROM shops UNION SELECT kind FROM shops WHERE floors = 1)",
        "(SELECT id FROM shops UNION ALL SELECT id FROM stops) WHERE id < 1000",
        "(SELECT * FROM shops ORDER BY price LIMIT 600) WHERE floors = 1",
      })
  void aPhysicalPlanHasAboutTheTrueSize(String from) {
    String sql = "SELECT 1 FROM " + from;
    RelNode plan = TOWN.physical(sql, TOWN.rangefinder.program());
    long count = TOWN.count(sql);
    assertThat(Database.qError(Database.rows(plan), count))
        .as("%s is %s, not %s", from, count, Database.rows(plan))
        .isLessThan(1.35);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "districts d WHERE " + HAS_STOP,
        "districts d WHERE NOT " + HAS_STOP,
        "districts d WHERE d.id < 70 AND NOT " + HAS_STOP,
        "districts d JOIN stops s ON s.district = d.id WHERE " + HAS_STOP,
      })
  void existsIsEstimatedAlikeOnceCalciteHasDecorrelatedIt(String from) {
    String sql = "SELECT 1 FROM " + from;
    RelNode decorrelated = TOWN.physical(sql, Programs.standard());
    TOWN.rangefinder.install(decorrelated.getCluster());
    assertThat(Database.rows(decorrelated))
        .as(RelOptUtil.toString(decorrelated, SqlExplainLevel.ALL_ATTRIBUTES))
        .isCloseTo(
            Database.rows(TOWN.physical(sql, TOWN.rangefinder.program())), withinPercentage(5));
  }

  @Test
  void theOrderOfTablesAndConditionsDoesNotMatter() {
    String near = "ST_DWithin(s.geom, t.geom, 5)";
    String inside = "ST_Within(t.geom, d.geom)";
    String window = "ST_Intersects(d.geom, ST_MakeEnvelope(11, 11, 29, 29))";
    assertThat(
            TOWN.estimate(
                "SELECT 1 FROM shops s JOIN stops t ON %s JOIN districts d ON %s WHERE %s"
                    .formatted(near, inside, window)))
        .isCloseTo(
            TOWN.estimate(
                "SELECT 1 FROM (SELECT * FROM districts d WHERE %s) d, stops t, shops s WHERE %s AND %s"
                    .formatted(window, inside, near)),
            withinPercentage(1e-6));
  }

  @Test
  void theSourceNamesTheSynopsisUnderAnOrWithAGuess() {
    String sql = "SELECT * FROM shops WHERE floors = 1";
    RelNode plain = TOWN.physical(sql, TOWN.rangefinder.program());
    RelNode mixed = TOWN.physical(sql + " OR RAND(floors) > 0.5", TOWN.rangefinder.program());
    assertThat(TOWN.rangefinder.source(mixed)).contains(TOWN.rangefinder.source(plain), "calcite");
  }

  @Test
  void aProjectionAboveOurFilterKeepsItsRows() {
    for (String table : List.of("shops", "(VALUES (1), (2), (3), (4)) AS t (floors)")) {
      String sql =
          "SELECT floors + 1 FROM %s WHERE ST_DWithin(ST_Point(floors, 0), ST_Point(1, 1), 2)";
      RelNode plan = TOWN.physical(sql.formatted(table), TOWN.rangefinder.program());
      PlanNode projection = TOWN.rangefinder.explain(plan).root();
      PlanNode filter = projection.inputs().get(0);
      assertThat(filter.operator()).isEqualTo("EnumerableSpatialFilter");
      assertThat(projection.calciteRows()).as(table).isEqualTo(filter.calciteRows());
      assertThat(projection.estimatedRows()).as(table).isEqualTo(filter.estimatedRows());
    }
  }

  @Test
  void aWindowOnOneTableNarrowsWhatItJoinsWith() {
    String sql =
        "SELECT 1 FROM shops s, districts d WHERE ST_Within(s.geom, d.geom)"
            + " AND ST_Intersects(d.geom, ST_MakeEnvelope(%s))";
    assertThat(TOWN.estimate(sql.formatted("11, 11, 29, 29")))
        .isGreaterThan(8 * TOWN.estimate(sql.formatted("51, 61, 69, 79")));
  }
}
