package dev.rangefinder.calcite.internal.exec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.calcite.internal.exec.geometry.PreparedPredicates;
import dev.rangefinder.calcite.internal.exec.geometry.PreparedShape;
import dev.rangefinder.calcite.internal.rex.SpatialPredicate;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.TopologyException;

class PreparedPredicatesTest {
  private static final int SHAPES = Integer.getInteger("shapes", 60);
  private static final double[] DISTANCES = {-1, 0, 0.5, 1, Math.sqrt(2), 2, Double.NaN};

  @ParameterizedTest
  @EnumSource(SpatialPredicate.class)
  void answersAsCalcitesFunctionDoes(SpatialPredicate predicate) {
    Random random = new Random(predicate.name().hashCode());
    boolean takesCollections =
        predicate.takesDistance() || predicate == SpatialPredicate.INTERSECTS;
    RandomGeometries geometries = new RandomGeometries(random, takesCollections);
    List<PreparedShape> shapes =
        Stream.generate(geometries::next).limit(SHAPES).map(PreparedShape::new).toList();
    int matches = 0;
    for (PreparedShape a : shapes) {
      for (PreparedShape b : shapes) {
        double distance =
            random.nextBoolean()
                ? DISTANCES[random.nextInt(DISTANCES.length)]
                : a.geometry().distance(b.geometry());
        boolean expected = predicate.test(a.geometry(), b.geometry(), distance);
        assertThat(PreparedPredicates.test(predicate, a, b, distance))
            .as("%s, %s, %s", a.geometry(), b.geometry(), distance)
            .isEqualTo(expected);
        matches += expected ? 1 : 0;
      }
    }
    assertThat(matches).isStrictlyBetween(0, SHAPES * SHAPES);
  }

  @ParameterizedTest
  @EnumSource(names = {"CONTAINS", "COVERS", "INTERSECTS", "WITHIN_DISTANCE"})
  void locatesPointsInInvalidGeometriesAsCalciteDoes(SpatialPredicate predicate) {
    RandomGeometries geometries = new RandomGeometries(new Random(3), false);
    int compared = 0;
    for (int i = 0; i < 5 * SHAPES; i++) {
      PreparedShape shape = new PreparedShape(geometries.nextOfAnyValidity());
      for (int cell = 0; cell < 64 && !shape.geometry().isValid(); cell++) {
        Geometry point =
            shape.geometry().getFactory().createPoint(new Coordinate(cell % 8, cell >> 3));
        boolean expected;
        try {
          expected = predicate.test(shape.geometry(), point, 0.1);
        } catch (TopologyException e) {
          break;
        }
        assertThat(PreparedPredicates.test(predicate, shape, new PreparedShape(point), 0.1))
            .as("%s, %s", shape.geometry(), point)
            .isEqualTo(expected);
        compared++;
      }
    }
    assertThat(compared).isGreaterThan(1000);
  }
}
