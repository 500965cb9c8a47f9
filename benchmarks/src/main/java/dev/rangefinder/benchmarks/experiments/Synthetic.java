package dev.rangefinder.benchmarks.experiments;

import dev.rangefinder.internal.toolkit.space.Box;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The papers' synthetic data, seeded. */
final class Synthetic {
  private Synthetic() {}

  /** Euler++: squares of side 2 spread evenly over the globe, and cut off at its edges. */
  static Dataset rectangles(int size) {
    Random random = new Random(1);
    Box globe = new Box(new double[] {-180, -90}, new double[] {180, 90});
    return new Dataset(
        "Uniform rectangles",
        Stream.generate(() -> BoxQueries.pointIn(globe, random))
            .limit(size)
            .map(centre -> Box.of(2, d -> centre[d] - 1, d -> centre[d] + 1).intersection(globe))
            .toList());
  }

  /** STHoles+: 20 bells of deviation 0.025. Row i lies in bell i modulo 20. */
  static Dataset gauss(int size, int dimensions) {
    return Dataset.ofPoints("Gauss", bells(size, dimensions, 20, 0.025, 0.025));
  }

  /** STHistogram: 50 evenly filled boxes, each of at most 1% of a domain of side 1,000. */
  static Dataset clusters(int size, int dimensions) {
    Random random = new Random(2);
    double widest = 1000 * Math.pow(0.01, 1.0 / dimensions);
    List<Box> clusters = new ArrayList<>();
    while (clusters.size() < 50) {
      double[] sides = random.doubles(dimensions, 1, widest).toArray();
      double[] low = Arrays.stream(sides).map(side -> random.nextDouble(1000 - side)).toArray();
      clusters.add(Box.of(dimensions, d -> low[d], d -> low[d] + sides[d]));
    }
    return Dataset.ofPoints(
        "Cluster" + dimensions + "D",
        IntStream.range(0, size).mapToObj(i -> BoxQueries.pointIn(clusters.get(i % 50), random)));
  }

  /** MW has no synthetic data. These stand in for its 11,000 buildings in 5,800 by 2,600 metres. */
  static Dataset buildings() {
    Random random = new Random(3);
    double[] district = {5800, 2600};
    return new Dataset(
        "Synthetic buildings",
        bells(11_000, 2, 30, 0.02, 0.1)
            .map(
                at ->
                    Box.of(
                        2,
                        d -> at[d] * district[d],
                        d -> at[d] * district[d] + random.nextDouble(5, 30)))
            .toList());
  }

  /** Point synthesis: one normal distribution. */
  static Dataset normal(int size, int dimensions) {
    Random random = new Random(4);
    return Dataset.ofPoints(
        "Normal",
        Stream.generate(
                () -> DoubleStream.generate(random::nextGaussian).limit(dimensions).toArray())
            .limit(size));
  }

  /** Point synthesis: 20 bells of different deviations. */
  static Dataset pimples(int size, int dimensions) {
    return Dataset.ofPoints("Pimples", bells(size, dimensions, 20, 0.02, 0.1));
  }

  /** Equally full bells in the unit cube, whose deviations are evenly spaced between two values. */
  private static Stream<double[]> bells(
      int size, int dimensions, int count, double least, double most) {
    Random random = new Random(5);
    List<double[]> peaks =
        Stream.generate(() -> random.doubles(dimensions).toArray()).limit(count).toList();
    return IntStream.range(0, size)
        .mapToObj(
            i -> {
              double deviation = least + (most - least) * (i % count) / count;
              return Arrays.stream(peaks.get(i % count))
                  .map(peak -> near(peak, deviation, random))
                  .toArray();
            });
  }

  private static double near(double peak, double deviation, Random random) {
    return DoubleStream.generate(() -> peak + deviation * random.nextGaussian())
        .filter(value -> value >= 0 && value < 1)
        .findFirst()
        .orElseThrow();
  }
}
