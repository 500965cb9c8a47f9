package dev.rangefinder.internal.kind.clusters;

import static dev.rangefinder.region.SpatialRelation.CONTAINS;
import static dev.rangefinder.region.SpatialRelation.INTERSECTS;
import static dev.rangefinder.region.SpatialRelation.WITHIN;
import static dev.rangefinder.testing.Tables.PLACE;
import static dev.rangefinder.testing.Tables.count;
import static dev.rangefinder.testing.Tables.estimate;
import static dev.rangefinder.testing.Tables.point;
import static dev.rangefinder.testing.Tables.qError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.internal.survey.Survey;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Place;
import dev.rangefinder.table.Rows;
import dev.rangefinder.testing.Tables;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Point;
import org.openjdk.jol.info.GraphLayout;

class PlaceClustersTest {
  private static final Analyzer ANALYZER = Analyzer.create().budget(16 << 10);
  private static final Region WEST = new Region.Window(PLACE, 0, 0, 35, 100);

  /** Towns whose country follows their place, and whose two measurements follow each other. */
  private static Rows towns(int size) {
    return Tables.generate(
        Tables.columns("geom GEOMETRY", "country TEXT", "people REAL", "homes REAL", "id INTEGER"),
        size,
        (i, random) -> {
          Point point = Tables.townPoint(random);
          double people = Math.exp(random.nextGaussian());
          return new Object[] {
            point,
            point.getX() < 38 ? "west" : "east",
            people,
            people * (1 + random.nextDouble() / 10),
            (long) i
          };
        });
  }

  private static void assertNear(
      Rows rows, TableStatistics statistics, Region region, double factor) {
    assertThat(qError(estimate(statistics, region), count(rows, region)))
        .as("%s", region)
        .isLessThan(factor);
  }

  @Test
  void aPlaceIsEstimatedTogetherWithOtherColumns() {
    Rows rows = towns(30_000);
    TableStatistics statistics = ANALYZER.analyze(rows);
    Region large = Region.between(2, 3, 1000);
    assertThat(
            estimate(
                statistics,
                Region.and(new Region.Window(PLACE, 0, 0, 20, 20), Region.equalTo(1, "east"))))
        .isLessThan(2);
    assertNear(rows, statistics, Region.and(WEST, Region.equalTo(1, "west")), 1.02);
    assertNear(rows, statistics, Region.and(WEST, large, Region.between(3, 3, 1000)), 1.2);
    assertNear(
        rows, statistics, Region.or(WEST, Region.and(large, Region.equalTo(1, "east"))), 1.05);
    assertNear(rows, statistics, Region.and(WEST, Region.between(4, 0, 2999)), 1.1);
    assertThat(statistics.toBytes().length).isLessThanOrEqualTo(16 << 10);
    assertThat(GraphLayout.parseInstance(statistics).totalSize())
        .isLessThanOrEqualTo(8 * (16 << 10));
  }

  @Test
  void aSmallTableIsAlmostExact() {
    Rows rows = towns(400);
    TableStatistics statistics = ANALYZER.analyze(rows);
    Random random = new Random(2);
    for (int i = 0; i < 50; i++) {
      Region region =
          Region.and(
              new Region.Spatial(
                  PLACE, INTERSECTS, Tables.townPoint(random), 10 * random.nextDouble()),
              Region.between(2, random.nextDouble(), 3),
              Region.between(4, 0, random.nextInt(400)));
      assertThat(estimate(statistics, region)).isCloseTo(count(rows, region), within(1.5));
    }
  }

  @Test
  void aKeyIsSampledWhenThereIsRoomLeft() {
    Rows rows =
        Tables.generate(
            Tables.columns("geom GEOMETRY", "id INTEGER", "batch TEXT", "shift TEXT"),
            1_500,
            (i, random) ->
                new Object[] {Tables.townPoint(random), (long) i, "b" + i / 100, "s" + i % 3});
    Region firstBatch = Region.and(Region.between(1, 0, 99), Region.equalTo(2, "b0"));
    assertNear(rows, ANALYZER.analyze(rows), firstBatch, 1.1);
  }

  @Test
  void aTableLargerThanItsSampleIsCountedInFull() {
    Rows rows =
        Tables.geometries(
            Survey.MAX_SAMPLE_ROWS + 50_000,
            (i, random) -> i % 20_000 == 0 ? point(500, 500) : Tables.townPoint(random));
    TableStatistics statistics = ANALYZER.analyze(rows);
    assertThat(estimate(statistics, new Region.Window(PLACE, 499, 499, 501, 501)))
        .isCloseTo(18, within(0.01));
    assertNear(rows, statistics, new Region.Window(PLACE, 9, 9, 12, 11), 1.02);
  }

  @Test
  void largeShapesAreFollowedNotTheirBoxes() {
    Rows rings =
        Tables.geometries(
            200,
            (i, random) -> {
              Point centre = point(50 + random.nextDouble(), 50 + random.nextDouble());
              return centre.buffer(40).difference(centre.buffer(30));
            });
    TableStatistics statistics = ANALYZER.budget(32 << 10).analyze(rings);
    assertThat(estimate(statistics, new Region.Spatial(PLACE, CONTAINS, point(50, 85), 0)))
        .isCloseTo(200, within(2.0));
    assertThat(estimate(statistics, new Region.Window(PLACE, 40, 40, 60, 60))).isLessThan(1);
    assertThat(estimate(statistics, new Region.Window(PLACE, 10, 10, 18, 18))).isLessThan(1);
    assertThat(estimate(statistics, new Region.Spatial(PLACE, WITHIN, point(50, 50).buffer(45), 0)))
        .isCloseTo(200, within(2.0));
    assertThat(estimate(statistics, new Region.Spatial(PLACE, WITHIN, point(50, 50).buffer(35), 0)))
        .isLessThan(1);
  }

  @Test
  void manyRowsWithFarApartPartsMissTheMiddle() {
    Rows islands =
        Tables.geometries(
            5000,
            (i, random) -> {
              double y = random.nextDouble() * 10;
              return Tables.FACTORY.buildGeometry(
                  List.of(Tables.box(-180, y, -179, y + 1), Tables.box(179, y, 180, y + 1)));
            });
    TableStatistics statistics = ANALYZER.budget(4096).analyze(islands);
    assertThat(estimate(statistics, new Region.Window(PLACE, -20, -20, 20, 20))).isLessThan(1);
    assertNear(islands, statistics, new Region.Window(PLACE, 170, -20, 190, 20), 1.05);
  }

  @Test
  void twoPlacesAreEstimatedTogether() {
    Rows trips =
        Tables.generate(
            Tables.columns("origin GEOMETRY", "destination GEOMETRY"),
            5000,
            (i, random) -> {
              Point origin = Tables.townPoint(random);
              return new Object[] {
                origin, i % 9 == 0 ? null : point(origin.getX() + 1, origin.getY())
              };
            });
    TableStatistics statistics = ANALYZER.analyze(trips);
    Region endsInWest = new Region.Window(Place.of(1), 0, 0, 35, 100);
    assertNear(trips, statistics, endsInWest, 1.02);
    assertNear(trips, statistics, Region.and(WEST, endsInWest), 1.1);
    assertNear(trips, statistics, Region.and(WEST, new Region.IsNull(1)), 1.1);
    assertThat(
            estimate(statistics, Region.and(new Region.Window(PLACE, 60, 0, 100, 100), endsInWest)))
        .isLessThan(20);
  }

  @Test
  void aProbeFindsAPile() {
    Rows rows =
        Tables.geometries(
            20_000, (i, random) -> i % 50 == 0 ? point(11.3, 9.7) : Tables.townPoint(random));
    assertNear(
        rows,
        ANALYZER.analyze(rows),
        new Region.Spatial(PLACE, INTERSECTS, point(11.3, 9.7), 0),
        1.05);
  }
}
