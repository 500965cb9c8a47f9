package dev.rangefinder.internal.join;

import static dev.rangefinder.region.SpatialRelation.CONTAINS;
import static dev.rangefinder.region.SpatialRelation.INTERSECTS;
import static dev.rangefinder.region.SpatialRelation.WITHIN;
import static dev.rangefinder.testing.Tables.PLACE;
import static dev.rangefinder.testing.Tables.qError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.collect.Collections2;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.internal.join.JoinGraph.Edge;
import dev.rangefinder.internal.join.JoinGraph.Input;
import dev.rangefinder.internal.join.JoinGraph.Operand;
import dev.rangefinder.internal.toolkit.cell.Transform;
import dev.rangefinder.internal.toolkit.region.RegionMatcher;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Rows;
import dev.rangefinder.testing.Tables;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.index.strtree.STRtree;

class JoinEstimatorTest {
  private static final Operand GEOM = new Operand(PLACE);
  private static final Table HOMES = towns(3000);
  private static final Table SHOPS = towns(700);
  private static final Table DISTRICTS =
      table(400, (i, random) -> Tables.box(i % 20 * 5, i / 20 * 5, i % 20 * 5 + 5, i / 20 * 5 + 5));
  private static final Table ROADS =
      table(
          500,
          (i, random) -> {
            Coordinate start = Tables.townPoint(random).getCoordinate();
            return Tables.FACTORY.createLineString(
                new Coordinate[] {
                  start,
                  new Coordinate(
                      start.x + 3 * random.nextGaussian(), start.y + 3 * random.nextGaussian())
                });
          });

  private final JoinEstimator estimator = new JoinEstimator();

  private static Table towns(int size) {
    return table(size, (i, random) -> i % 10 == 0 ? null : Tables.townPoint(random));
  }

  /** Each row also has the strip of the map that it lies in, and its number. */
  private static Table table(int size, BiFunction<Integer, Random, Geometry> geometry) {
    Rows rows =
        Tables.generate(
            Tables.columns("geom GEOMETRY", "strip TEXT", "id INTEGER"),
            size,
            (i, random) -> {
              Geometry shape = geometry.apply(i, random);
              return new Object[] {
                shape,
                shape == null ? null : "s" + (int) (shape.getCentroid().getX() / 20),
                (long) i
              };
            });
    return new Table(rows, Analyzer.create().budget(16 << 10).analyze(rows));
  }

  private static Edge spatial(int left, SpatialRelation relation, int right, double distance) {
    return new JoinGraph.Spatial(left, GEOM, relation, right, GEOM, distance);
  }

  private double estimate(List<Input> inputs, Edge... edges) {
    return estimator.estimate(new JoinGraph(inputs, List.of(edges))).orElseThrow().rows();
  }

  private static long pairs(Table left, SpatialRelation relation, double distance, Table right) {
    return right
        .geometries()
        .mapToLong(shape -> left.matching(relation, shape, distance).count())
        .sum();
  }

  @Test
  void spatialJoinsAreNearTheirExactCounts() {
    record Case(Table left, SpatialRelation relation, double distance, Table right) {}
    for (Case join :
        List.of(
            new Case(DISTRICTS, CONTAINS, 0, HOMES),
            new Case(HOMES, INTERSECTS, 1, SHOPS),
            new Case(ROADS, INTERSECTS, 0, DISTRICTS),
            new Case(ROADS, WITHIN, 0, DISTRICTS),
            new Case(ROADS, SpatialRelation.CROSSES, 0, ROADS),
            new Case(ROADS, INTERSECTS, 0.5, SHOPS),
            new Case(SHOPS, INTERSECTS, 0, SHOPS))) {
      double estimate =
          estimate(
              List.of(join.left.all(), join.right.all()),
              spatial(0, join.relation, 1, join.distance));
      assertThat(qError(estimate, pairs(join.left, join.relation, join.distance, join.right)))
          .as("%s within %s", join.relation, join.distance)
          .isLessThan(1.3);
    }
  }

  @Test
  void aWideDistanceIsEstimatedFromMergedCells() {
    double estimate = estimate(List.of(HOMES.all(), SHOPS.all()), spatial(0, INTERSECTS, 1, 45));
    List<Coordinate> homes = HOMES.geometries().map(Geometry::getCoordinate).toList();
    long truth =
        SHOPS
            .geometries()
            .mapToLong(
                shop ->
                    homes.stream()
                        .filter(home -> home.distance(shop.getCoordinate()) <= 45)
                        .count())
            .sum();
    assertThat(qError(estimate, truth)).isLessThan(1.15);
  }

  @Test
  void rowsThatAreNearAreLikelierToBeEqual() {
    List<Input> inputs = List.of(HOMES.all(), SHOPS.all());
    double near = estimate(inputs, spatial(0, INTERSECTS, 1, 1));
    assertThat(estimate(inputs, spatial(0, INTERSECTS, 1, 1), new JoinGraph.Equality(1, 1, 0, 1)))
        .isBetween(0.85 * near, near);
  }

  @Test
  void spellingsGiveOneEstimate() {
    List<Input> inputs = List.of(SHOPS.all(), ROADS.all());
    double expected = estimate(inputs, spatial(0, INTERSECTS, 1, 2));
    assertThat(estimate(inputs, spatial(1, INTERSECTS, 0, 2), spatial(0, INTERSECTS, 1, 2)))
        .isCloseTo(expected, withinPercentage(1e-6));
    assertThat(
            estimate(
                inputs,
                new JoinGraph.Spatial(
                    0, GEOM, WITHIN, 1, new Operand(PLACE, Transform.NONE.buffer(2)), 0)))
        .isCloseTo(expected, withinPercentage(1e-6));
    assertThat(estimate(inputs, spatial(0, INTERSECTS, 1, 2), spatial(0, INTERSECTS, 1, 9)))
        .isCloseTo(expected, withinPercentage(3));
  }

  @Test
  void aWindowNarrowsEveryTableItIsJoinedTo() {
    Region town = new Region.Window(PLACE, 0, 0, 20, 20);
    Region desert = new Region.Window(PLACE, 81, 1, 99, 9);
    Function<Region, Double> chain =
        window ->
            estimate(
                List.of(DISTRICTS.where(window), SHOPS.all(), HOMES.all()),
                spatial(0, CONTAINS, 1, 0),
                spatial(1, INTERSECTS, 2, 1));
    long truth =
        SHOPS
            .geometries()
            .filter(Tables.box(0, 0, 25, 25)::covers)
            .mapToLong(shop -> HOMES.matching(INTERSECTS, shop, 1).count())
            .sum();
    assertThat(qError(chain.apply(town), truth)).isLessThan(1.3);
    assertThat(chain.apply(desert)).isLessThan(truth / 1000.0);
  }

  @Test
  void aCycleIsNearItsCountInAnyOrder() {
    List<Table> tables = List.of(SHOPS, ROADS, DISTRICTS);
    List<Double> estimates = new ArrayList<>();
    for (List<Integer> at : Collections2.permutations(List.of(0, 1, 2))) {
      List<Input> inputs =
          IntStream.range(0, 3).mapToObj(i -> tables.get(at.indexOf(i)).all()).toList();
      Edge[] edges = {
        spatial(at.get(0), INTERSECTS, at.get(1), 1),
        spatial(at.get(1), INTERSECTS, at.get(2), 0),
        spatial(at.get(2), CONTAINS, at.get(0), 0)
      };
      estimates.add(estimate(inputs, edges[at.get(0)], edges[at.get(1)], edges[at.get(2)]));
    }
    long truth =
        SHOPS
            .geometries()
            .mapToLong(
                shop ->
                    DISTRICTS
                        .matching(CONTAINS, shop, 0)
                        .mapToLong(
                            district ->
                                ROADS
                                    .matching(INTERSECTS, shop, 1)
                                    .filter(district::intersects)
                                    .count())
                        .sum())
            .sum();
    assertThat(estimates)
        .allSatisfy(rows -> assertThat(rows).isCloseTo(estimates.get(0), withinPercentage(1e-6)));
    assertThat(qError(estimates.get(0), truth)).isLessThan(1.3);
  }

  @Test
  void equalityComesFromTheHistograms() {
    Edge sameId = new JoinGraph.Equality(0, 2, 1, 2);
    assertThat(estimate(List.of(HOMES.all(), SHOPS.all()), sameId))
        .isCloseTo(700, withinPercentage(1));
    assertThat(estimate(List.of(HOMES.where(Region.between(2, 600, 2000)), SHOPS.all()), sameId))
        .isCloseTo(100, withinPercentage(5));
    assertThat(
            estimate(
                List.of(
                    HOMES.where(Region.between(2, 0, 99)), SHOPS.where(Region.between(2, 0, 99))),
                sameId))
        .isCloseTo(100, withinPercentage(5));
    assertThat(
            estimate(
                List.of(HOMES.all(), SHOPS.all(), ROADS.all()),
                sameId,
                sameId.between(1, 2),
                sameId.between(0, 2)))
        .isCloseTo(500, withinPercentage(1));
    long truth =
        Tables.list(SHOPS.rows).stream()
            .filter(row -> row[1] != null)
            .mapToLong(row -> Tables.count(HOMES.rows, Region.equalTo(1, (String) row[1])))
            .sum();
    assertThat(estimate(List.of(HOMES.all(), SHOPS.all()), new JoinGraph.Equality(0, 1, 1, 1)))
        .isCloseTo(truth, withinPercentage(1));
  }

  @Test
  void theShareWithAPartnerIsNearItsCount() {
    record Case(Table kept, SpatialRelation relation, double distance, Table partners) {}
    for (Case join :
        List.of(
            new Case(HOMES, WITHIN, 0, DISTRICTS),
            new Case(DISTRICTS, CONTAINS, 0, HOMES),
            new Case(HOMES, INTERSECTS, 0.3, SHOPS),
            new Case(SHOPS, INTERSECTS, 0.1, ROADS),
            new Case(HOMES, INTERSECTS, 0, HOMES))) {
      JoinGraph graph =
          new JoinGraph(
              List.of(join.kept.all(), join.partners.all()),
              List.of(spatial(0, join.relation, 1, join.distance)));
      long truth =
          join.kept
              .geometries()
              .filter(
                  shape ->
                      join.partners
                          .matching(join.relation.converse(), shape, join.distance)
                          .findAny()
                          .isPresent())
              .count();
      assertThat(
              qError(
                  estimator.matchedShare(graph, Set.of(0)).orElseThrow()
                      * join.kept.statistics.rowCount(),
                  truth))
          .as("%s", join.relation)
          .isLessThan(1.25);
    }
    JoinGraph byId =
        new JoinGraph(
            List.of(HOMES.all(), SHOPS.all()), List.of(new JoinGraph.Equality(0, 2, 1, 2)));
    assertThat(estimator.matchedShare(byId, Set.of(0)).orElseThrow())
        .isCloseTo(700 / 3000.0, withinPercentage(2));
    assertThat(estimator.matchedShare(byId, Set.of(1)).orElseThrow())
        .isCloseTo(1, withinPercentage(2));
  }

  @Test
  void differentKindsJoin() {
    Analyzer analyzer = Analyzer.create().budget(8192);
    List<Input> inputs =
        List.of(
            new Input(analyzer.kind("euler++").analyze(DISTRICTS.rows), Region.all()),
            new Input(analyzer.kind("stholes+").analyze(SHOPS.rows), Region.all()));
    assertThat(
            qError(
                estimate(inputs, spatial(0, CONTAINS, 1, 0)), pairs(DISTRICTS, CONTAINS, 0, SHOPS)))
        .isLessThan(1.4);
  }

  @Test
  void kindsThatKnowOnlyBoxesStillTellLinesFromAreas() {
    long crossings = pairs(ROADS, SpatialRelation.CROSSES, 0, ROADS);
    for (String kind : List.of("euler++", "stholes+", "minskew")) {
      Input roads = new Input(Analyzer.create().kind(kind).analyze(ROADS.rows), Region.all());
      double estimate = estimate(List.of(roads, roads), spatial(0, SpatialRelation.CROSSES, 1, 0));
      assertThat(qError(estimate, crossings)).as(kind).isLessThan(1.5);
    }
  }

  private record Table(Rows rows, TableStatistics statistics, STRtree index) {
    Table(Rows rows, TableStatistics statistics) {
      this(rows, statistics, new STRtree());
      geometries().forEach(shape -> index.insert(shape.getEnvelopeInternal(), shape));
    }

    Input all() {
      return where(Region.all());
    }

    Input where(Region filter) {
      return new Input(statistics, filter);
    }

    Stream<Geometry> geometries() {
      return Tables.list(rows).stream().map(row -> (Geometry) row[0]).filter(Objects::nonNull);
    }

    Stream<Geometry> matching(SpatialRelation relation, Geometry shape, double distance) {
      Region.Spatial region = new Region.Spatial(PLACE, relation, shape, distance);
      List<?> near = index.query(region.envelope());
      return near.stream().map(Geometry.class::cast).filter(RegionMatcher.geometryTest(region));
    }
  }
}
