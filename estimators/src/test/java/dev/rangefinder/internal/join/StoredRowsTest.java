package dev.rangefinder.internal.join;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.internal.toolkit.region.RegionMatcher;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Place;
import dev.rangefinder.table.Rows;
import dev.rangefinder.testing.Tables;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.index.strtree.STRtree;

/** What the row sample, its links and the maps of names add to spatial joins, with any kind. */
class StoredRowsTest {
  private static final Place PLACE = Tables.PLACE;

  private static JoinGraph near(
      TableStatistics a, Region filter, TableStatistics b, double distance) {
    JoinGraph.Operand place = new JoinGraph.Operand(PLACE);
    return new JoinGraph(
        List.of(new JoinGraph.Input(a, filter), new JoinGraph.Input(b, Region.all())),
        List.of(new JoinGraph.Spatial(0, place, SpatialRelation.INTERSECTS, 1, place, distance)));
  }

  private static double error(JoinGraph join, Rows a, Rows b, double distance) {
    STRtree index = new STRtree();
    Tables.list(b).forEach(row -> index.insert(((Geometry) row[0]).getEnvelopeInternal(), row[0]));
    long[] count = {0};
    for (Object[] row :
        Tables.list(a).stream().filter(RegionMatcher.of(join.inputs().get(0).filter())).toList()) {
      Geometry shape = (Geometry) row[0];
      Envelope reach = new Envelope(shape.getEnvelopeInternal());
      reach.expandBy(distance);
      index.query(
          reach, other -> count[0] += shape.isWithinDistance((Geometry) other, distance) ? 1 : 0);
    }
    return Tables.qError(new JoinEstimator().estimate(join).orElseThrow().rows(), count[0]);
  }

  /** Districts on a grid, named for their strip of the map. */
  private static final Rows DISTRICTS =
      Tables.generate(
          Tables.columns("geom GEOMETRY", "strip TEXT", "code TEXT"),
          10_000,
          (i, random) ->
              new Object[] {
                Tables.box(i / 100, i % 100, i / 100 + 1, i % 100 + 1),
                "strip " + i / 500,
                "d" + 7919 * i % 10_007
              });

  private static final Rows TOWNS =
      Tables.geometries(20_000, (i, random) -> Tables.townPoint(random));

  @ParameterizedTest
  @ValueSource(strings = {"euler++", "stholes+", "minskew"})
  void aFilterOnAnotherColumnIsKnownByPlace(String kind) {
    Analyzer analyzer = Analyzer.create().kind(kind).budget(96 << 10).group(List.of("geom"));
    analyzer = kind.equals("stholes+") ? analyzer.setting("training_queries", "400") : analyzer;
    TableStatistics towns = Analyzer.create().budget(16 << 10).analyze(TOWNS);
    Region strip = Region.equalTo(1, "strip 2");
    assertThat(error(near(analyzer.analyze(DISTRICTS), strip, towns, 0), DISTRICTS, TOWNS, 0))
        .isLessThan(2);
    assertThat(
            error(
                near(analyzer.rowSample(false).analyze(DISTRICTS), strip, towns, 0),
                DISTRICTS,
                TOWNS,
                0))
        .isGreaterThan(2.5);
  }

  @Test
  void aNamedRowIsFoundThoughItIsNotSampled() {
    TableStatistics districts = Analyzer.create().budget(80 << 10).analyze(DISTRICTS);
    TableStatistics towns = Analyzer.create().budget(32 << 10).analyze(TOWNS);
    assertThat(districts.sampledRows()).isLessThan(9000);
    for (int district : new int[] {1010, 1110, 911, 4763, 9505, 3030}) {
      Region named = Region.equalTo(2, (String) Tables.list(DISTRICTS).get(district)[2]);
      assertThat(error(near(districts, named, towns, 1), DISTRICTS, TOWNS, 1))
          .as("district %s", district)
          .isLessThan(1.6);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void rowsThatFollowOrAvoidEachOtherAreCounted(boolean isInside) {
    Rows houses =
        Tables.geometries(
            8000,
            (i, random) -> {
              double x = i / 90 + 0.6 * random.nextDouble();
              double y = i % 90 + 0.6 * random.nextDouble();
              return Tables.box(x, y, x + 0.3, y + 0.3);
            });
    List<Object[]> shapes = Tables.list(houses);
    Rows points =
        Tables.geometries(
            5000,
            (i, random) -> {
              Coordinate middle =
                  ((Geometry) shapes.get(random.nextInt(shapes.size()))[0])
                      .getCentroid()
                      .getCoordinate();
              return Tables.point(middle.x + (isInside || i % 100 == 0 ? 0 : 0.18), middle.y);
            });
    Analyzer analyzer = Analyzer.create().budget(8 << 10);
    List<TableStatistics> linked =
        List.copyOf(
            analyzer.analyzeTogether(Map.of(List.of("a"), houses, List.of("b"), points)).values());
    Region west = new Region.Window(PLACE, 0, 0, 60, 90);
    assertThat(error(near(linked.get(0), west, linked.get(1), 0), houses, points, 0))
        .isLessThan(isInside ? 1.15 : 2.5);
    assertThat(
            error(
                near(analyzer.analyze(houses), west, analyzer.analyze(points), 0),
                houses,
                points,
                0))
        .isGreaterThan(4);
  }
}
