package dev.rangefinder.internal.toolkit.cell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rangefinder.synopsis.CellShape;
import dev.rangefinder.testing.City;
import dev.rangefinder.testing.Tables;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/** Lines of many parts and vertices, from their geometry to their packed and indexed outline. */
class LongOutlineTest {
  private static final Geometry TRAM = new City(1).routes(City.Route.TRAM, 1).get(0);

  private static Outline chained(Geometry line, double tolerance) {
    List<double[]> paths = new LineChain(Paths.of(line), tolerance / 2).thin(tolerance);
    return new Outline(paths.toArray(double[][]::new), 1, tolerance);
  }

  @Test
  void shuffledPartsBecomeAFewLinesOfFewVertices() {
    Outline outline = chained(TRAM, 5);

    assertThat(outline.paths().length).isLessThan(TRAM.getNumGeometries() / 100);
    assertThat(outline.toGeometry().getNumPoints()).isLessThan(TRAM.getNumPoints() / 5);
    assertThat(outline.length()).isCloseTo(TRAM.getLength(), within(TRAM.getLength() / 20));
  }

  @Test
  void onlyGapsWithinTheToleranceAreClosed() {
    Geometry line = Tables.wkt("MULTILINESTRING ((0 0, 10 0), (40 0, 30 0), (20 0, 11 0))");

    assertThat(chained(line, 2).paths())
        .isDeepEqualTo(new double[][] {{0, 0, 20, 0}, {30, 0, 40, 0}});
  }

  @Test
  void theIndexFindsTheTrueDistance() {
    Outline outline = chained(TRAM, 1);
    Geometry line = outline.toGeometry();
    Random random = new Random(1);
    assertThat(outline.isLongLine()).isTrue();

    for (int i = 0; i < 200; i++) {
      Point at = Tables.point(5000 * random.nextGaussian(), 5000 * random.nextGaussian());
      double distance = line.distance(at);
      for (Outline seen : List.of(outline, outline.around(Outline.of(at), distance + 1))) {
        assertThat(seen.signedDistance(at.getX(), at.getY(), new double[2]))
            .isCloseTo(distance, within(1e-6));
      }
    }
  }

  @Test
  void theLeastDistanceIsExactBetweenItsBounds() {
    Random random = new Random(2);
    for (int i = 0; i < 200; i++) {
      Outline disc = Outline.of(Tables.point(0, 0).buffer(1 + 3 * random.nextDouble()));
      Outline other = Outline.of(Tables.point(6 * random.nextDouble(), 1).buffer(1));
      double exact = disc.vertexDistances(other)[0];

      assertThat(Math.max(-1, disc.leastVertexDistance(other, -1, 1)))
          .isEqualTo(Math.max(-1, Math.min(1, exact)));
    }
  }

  @Test
  void aListedOutlineKeepsEveryVertexHoweverFarApart() {
    for (Geometry line : List.of(TRAM, Tables.wkt("LINESTRING (0 0, 1 1, 900000 -70000, -5 3)"))) {
      Outlines.Builder outlines = new Outlines.Builder();
      outlines.add(0, PackedOutline.of(new CellShape(1, 0, 1, false, line, 1)).orElseThrow());

      assertThat(outlines.build().get(0).toGeometry().equalsExact(line, 1)).isTrue();
    }
  }
}
