package dev.rangefinder.calcite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.DOUBLE;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.internal.plan.Plans;
import dev.rangefinder.calcite.internal.plan.PrunedJoin;
import dev.rangefinder.calcite.testing.Database;
import dev.rangefinder.calcite.testing.Estimates;
import dev.rangefinder.calcite.testing.ShapeTables;
import dev.rangefinder.calcite.testing.Town;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Distances in metres, against the exact count. */
class GlobeEstimatesTest {
  private static final Database WORLD = new Database();
  private static final Estimates ESTIMATES = new Estimates(WORLD);

  @BeforeAll
  static void analyze() {
    add("north", 1, new Envelope(10, 14, 68, 70));
    add("dateline", 2, new Envelope(179, 181, -41, -39));
    add("pole", 3, new Envelope(-180, 180, 89, 90));
    add("everywhere", 4, new Envelope(-180, 180, -90, 90));
    WORLD.analyzed(
        "fields", ShapeTables.of(ShapeTables.squares(8, 0.125, 11, 68.5)), Analyzer.create());
  }

  private static void add(String name, int seed, Envelope area) {
    Random random = new Random(seed);
    for (String suffix : List.of("", "2")) {
      List<Geometry> points = new ArrayList<>();
      for (int i = 0; i < 2000; i++) {
        double x = area.getMinX() + random.nextDouble() * area.getWidth();
        double y = area.getMinY() + random.nextDouble() * area.getHeight();
        points.add(Town.point(x > 180 ? x - 360 : x, y));
      }
      WORLD.analyzed(name + suffix, ShapeTables.of(points), Analyzer.create().budget(4096));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "north WHERE ST_DistanceSphere(g, ST_Point(12, 69)) < 30000",
        "north WHERE ST_DistanceSphere(ST_Point(12, 69), g) / 1000 BETWEEN 40 AND 60",
        "north WHERE NOT ST_DistanceSphere(g, ST_Point(12, 69)) < 80000",
        "dateline WHERE ST_DistanceSphere(g, ST_Point(179.9, -40)) <= 50000",
        "pole WHERE ST_DistanceSphere(g, ST_Point(0, 90)) <= 50000",
        "pole WHERE ST_DistanceSphere(g, ST_Point(120, 89.7)) <= 60000",
        "everywhere WHERE ST_DistanceSphere(g, ST_Point(-170, -20)) <= 14000000",
        "everywhere WHERE ST_DistanceSphere(g, ST_Point(10, 0)) <= 30000000",
        "fields WHERE ST_DistanceSphere(g, ST_Point(11.4, 69)) <= 20000",
        "north a, north2 b WHERE ST_DistanceSphere(a.g, b.g) < 2000",
        "north a, north b WHERE ST_DistanceSphere(a.g, b.g) < 2000",
        "north a, fields b WHERE ST_DistanceSphere(a.g, b.g) < 5000",
        "dateline a, dateline2 b WHERE ST_DistanceSphere(a.g, b.g) < 20000"
            + " AND ST_X(a.g) > 0 AND ST_X(b.g) < 0",
        "pole a, pole2 b WHERE ST_DistanceSphere(a.g, b.g) < 5000",
        "everywhere a, everywhere2 b WHERE ST_DistanceSphere(a.g, b.g) / 1000 < 900",
      })
  void isNearTheCount(String from) {
    ESTIMATES.assertRight(from, from.startsWith("pole a") ? 1.3 : 1.1);
  }

  @Test
  void countsOnlyTheNearestRows() {
    String sql =
        """
        SELECT 1 FROM north a, fields f,
          LATERAL (SELECT b.g FROM north2 b ORDER BY ST_DistanceSphere(a.g, b.g) LIMIT 3) n
        WHERE ST_Within(n.g, f.g)""";
    RelNode plan = WORLD.physical(sql, WORLD.rangefinder.program());
    assertThat(Database.qError(Database.rows(plan), WORLD.count(sql))).isLessThan(1.6);
    assertThat(Plans.nodes(plan))
        .filteredOn(PrunedJoin.class::isInstance)
        .map(Database::rows)
        .singleElement(DOUBLE)
        .isBetween(5000.0, 7000.0);
  }

  @Test
  void findsTheRowsThatHaveANeighbour() {
    String sql =
        "SELECT 1 FROM north a WHERE EXISTS (SELECT 1 FROM north2 b WHERE ST_DistanceSphere(a.g, b.g) < 2000)";
    RelNode plan = WORLD.physical(sql, WORLD.rangefinder.program());
    assertThat(Database.qError(Database.rows(plan), WORLD.count(sql))).isLessThan(1.15);
    assertThat(RelOptUtil.toString(plan)).contains("EnumerableSpatialJoin");
  }
}
