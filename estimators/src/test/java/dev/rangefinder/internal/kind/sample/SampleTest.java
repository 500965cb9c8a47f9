package dev.rangefinder.internal.kind.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rangefinder.contract.Fixtures;
import dev.rangefinder.contract.SynopsisKindContract;
import dev.rangefinder.internal.toolkit.point.KdTree;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Place;
import dev.rangefinder.table.Rows;
import dev.rangefinder.testing.Tables;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Geometry;

class SampleTest extends SynopsisKindContract {
  @Override
  protected String kind() {
    return "sample";
  }

  @Test
  void aSampleOfAllRowsCountsShapesAndTheirMixesExactly() {
    Rows table = Fixtures.mixed(500);
    TableStatistics statistics = analyzer().analyze(table);
    Region ball =
        new Region.Spatial(Tables.PLACE, SpatialRelation.INTERSECTS, Tables.point(50, 50), 5);
    Geometry triangle = Tables.wkt("POLYGON ((0 60, 90 20, 60 60, 0 60))");
    Region polygon = new Region.Spatial(Tables.PLACE, SpatialRelation.INTERSECTS, triangle, 0);
    Region onColumns =
        new Region.Spatial(Place.of(2, 1), SpatialRelation.INTERSECTS, Tables.point(55, 5), 4.5);
    Region level = Region.between(1, 5, 5);

    for (Region region :
        List.of(
            ball,
            polygon,
            onColumns,
            Region.and(polygon, Region.not(ball), level),
            Region.or(ball, Region.and(level, Region.between(2, 0, 52))))) {
      assertThat(Tables.count(table, region)).isPositive();
      assertThat(Tables.estimate(statistics, region))
          .isCloseTo(Tables.count(table, region), within(2.0));
    }
  }

  @Test
  void strataHalveTheErrorOfAUniformSample() {
    assertThat(error("stratified")).isLessThan(error("uniform") / 2);
  }

  @Test
  void theTreeFindsTheNearestNeighbours() {
    Random random = new Random(1);
    List<double[]> points = Stream.generate(() -> random.doubles(4).toArray()).limit(400).toList();
    KdTree tree = new KdTree(points, 8);

    for (int i = 0; i < 40; i++) {
      double[] point = points.get(i);
      Comparator<double[]> nearer =
          Comparator.comparingDouble(p -> KdTree.squaredDistance(point, p));
      assertThat(tree.nearest(i, 5))
          .isEqualTo(points.stream().sorted(nearer).skip(1).limit(5).toList());
    }
  }

  private double error(String method) {
    Rows table = Tables.geometries(4_000, (i, random) -> Tables.townPoint(random));
    TableStatistics statistics =
        analyzer().setting("method", method).setting("rows", "400").analyze(table);
    Random random = new Random(2);
    return Stream.generate(() -> random.doubles(2, -10, 60).toArray())
        .limit(100)
        .map(at -> Fixtures.window(at[0], at[1], at[0] + 50, at[1] + 50))
        .mapToDouble(
            window -> Math.abs(Tables.estimate(statistics, window) - Tables.count(table, window)))
        .sum();
  }
}
