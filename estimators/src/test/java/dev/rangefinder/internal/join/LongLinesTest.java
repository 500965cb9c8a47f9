package dev.rangefinder.internal.join;

import static dev.rangefinder.testing.Tables.PLACE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.internal.toolkit.cell.Transform;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.testing.City;
import dev.rangefinder.testing.Tables;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.AffineTransformation;

/** Joins of a few long routes, each in many parts, with the small features of one city. */
class LongLinesTest {
  private static final int BUDGET = 16 << 10;
  private static final int ROUTES = 20;
  private static final double GREATEST_ERROR = 1.25;
  private static final double METRES_IN_DEGREE = 111_195;

  private static final List<Table> FEATURES =
      Stream.of(City.Feature.values())
          .map(feature -> Table.of(new City(1).features(feature, City.Layout.CLUSTERED, 10_000)))
          .toList();
  private static final Table POINTS = FEATURES.get(City.Feature.POINT.ordinal());

  private final City city = new City(2);

  private record Table(List<Geometry> rows, TableStatistics statistics) {
    static Table of(List<Geometry> rows) {
      return new Table(
          rows,
          Analyzer.create()
              .budget(BUDGET)
              .analyze(Tables.geometries(rows.size(), (i, random) -> rows.get(i))));
    }

    /** The same rows in degrees, at latitude 60 where a degree of longitude is half as long. */
    Table inDegrees() {
      var toDegrees =
          new AffineTransformation(2 / METRES_IN_DEGREE, 0, 10, 0, 1 / METRES_IN_DEGREE, 60);
      return of(rows.stream().map(toDegrees::transform).toList());
    }
  }

  private static double estimate(
      Table routes, Table features, Transform transform, double distance) {
    var operand = new JoinGraph.Operand(PLACE, transform);
    var graph =
        new JoinGraph(
            Stream.of(routes, features)
                .map(table -> new JoinGraph.Input(table.statistics, Region.and()))
                .toList(),
            List.of(
                new JoinGraph.Spatial(
                    0, operand, SpatialRelation.INTERSECTS, 1, operand, distance)));
    return new JoinEstimator().estimate(graph).orElseThrow().rows();
  }

  private static double error(Table routes, Table features, double distance) {
    return Tables.qError(
        estimate(routes, features, Transform.NONE, distance),
        City.pairs(routes.rows, features.rows, distance));
  }

  @ParameterizedTest
  @EnumSource
  void routesFindWhatLiesBesideThem(City.Route route) {
    Table routes = Table.of(city.routes(route, ROUTES));
    double worst = 1;
    for (Table features : FEATURES) {
      worst = Math.max(worst, error(routes, features, features.equals(POINTS) ? 15 : 0));
      worst = Math.max(worst, error(routes, features, 200));
    }

    System.out.printf(Locale.ROOT, "%s: greatest q-error %.2f%n", route, worst);
    assertThat(worst).isLessThan(GREATEST_ERROR);
  }

  @Test
  void bothDirectionsOfARouteCount() {
    List<Geometry> routes =
        city.routes(City.Route.RAIL, ROUTES / 2).stream()
            .flatMap(route -> Stream.of(route, route.reverse()))
            .toList();

    assertThat(error(Table.of(routes), POINTS, 50)).isLessThan(GREATEST_ERROR);
  }

  @Test
  void routesKeepTheirOutlinesAmongShortLines() {
    List<Geometry> lines = new ArrayList<>(city.routes(City.Route.TRAM, ROUTES));
    lines.addAll(city.features(City.Feature.LANE, City.Layout.EVEN, 1000));

    assertThat(error(Table.of(lines), POINTS, 15)).isLessThan(GREATEST_ERROR);
  }

  @Test
  void distancesOnTheGlobeFollowARouteToo() {
    Table routes = Table.of(city.routes(City.Route.RAIL, ROUTES));
    double estimate =
        estimate(
            routes.inDegrees(),
            POINTS.inDegrees(),
            Transform.NONE.onGlobe(),
            50 / METRES_IN_DEGREE);

    assertThat(Tables.qError(estimate, City.pairs(routes.rows, POINTS.rows, 50)))
        .isLessThan(GREATEST_ERROR);
  }
}
