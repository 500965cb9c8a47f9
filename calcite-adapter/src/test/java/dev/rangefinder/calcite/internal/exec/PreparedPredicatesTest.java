package dev.rangefinder.calcite.internal.exec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.calcite.internal.exec.geometry.PreparedPredicates;
import dev.rangefinder.calcite.internal.exec.geometry.Shape;
import dev.rangefinder.calcite.internal.predicate.SpatialPredicate;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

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
    List<Shape> shapes = Stream.generate(geometries::next).limit(SHAPES).map(Shape::new).toList();
    int matches = 0;
    for (Shape a : shapes) {
      for (Shape b : shapes) {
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
}
