package dev.rangefinder.benchmarks.experiments;

import com.google.common.math.Quantiles;
import dev.rangefinder.internal.toolkit.point.PointCloud;
import dev.rangefinder.internal.toolkit.space.Box;
import dev.rangefinder.internal.toolkit.space.SpaceSynopsis;
import dev.rangefinder.synopsis.Synopsis;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The point synthesis paper's queries: cubes and balls round rows, each just large enough to hold
 * 1% of the rows when all columns are scaled alike.
 *
 * @param ballCounts the balls' exact counts, as a workload of their bounding boxes
 */
record Neighbourhoods(BoxQueries cubes, List<Predicate<double[]>> balls, BoxQueries ballCounts) {
  private static final double SELECTIVITY = 0.01;

  /** Samples are taken from the first rows, so the queries are centred on the last. */
  static Neighbourhoods of(Dataset data, int count) {
    List<double[]> points = IntStream.range(0, data.size()).mapToObj(data::centre).toList();
    double[] scales =
        IntStream.range(0, data.dimensions())
            .mapToDouble(d -> data.bounds().width(d) > 0 ? 1 / data.bounds().width(d) : 0)
            .toArray();
    List<Box> cubes = new ArrayList<>();
    List<Box> hulls = new ArrayList<>();
    List<Predicate<double[]>> balls = new ArrayList<>();
    for (double[] centre : points.subList(points.size() - count, points.size())) {
      cubes.add(
          BoxQueries.box(data, centre, reach(points, point -> greatestGap(point, centre, scales))));
      double radius = reach(points, point -> distance(point, centre, scales));
      hulls.add(BoxQueries.box(data, centre, radius));
      balls.add(point -> distance(point, centre, scales) <= radius);
    }
    double[] counts =
        balls.stream().mapToDouble(ball -> (double) points.stream().filter(ball).count()).toArray();
    return new Neighbourhoods(
        BoxQueries.of(data, cubes), balls, new BoxQueries(data, hulls, counts));
  }

  /** Scores a synopsis that keeps points on the balls. */
  double ballScore(Metric metric, Synopsis synopsis) {
    PointCloud cloud = (PointCloud) ((SpaceSynopsis) synopsis).distribution();
    return metric.score(ballCounts, balls.stream().mapToDouble(cloud::estimateShape).toArray());
  }

  /** A query reaches a little way even if its share of the rows is piled on its centre. */
  private static double reach(List<double[]> points, ToDoubleFunction<double[]> distance) {
    double[] distances = points.stream().mapToDouble(distance).toArray();
    return Math.max(
        1e-9, Quantiles.scale((int) (1 / SELECTIVITY)).index(1).computeInPlace(distances));
  }

  private static double greatestGap(double[] a, double[] b, double[] scales) {
    double greatest = 0;
    for (int d = 0; d < a.length; d++) {
      greatest = Math.max(greatest, Math.abs(a[d] - b[d]) * scales[d]);
    }
    return greatest;
  }

  private static double distance(double[] a, double[] b, double[] scales) {
    double sum = 0;
    for (int d = 0; d < a.length; d++) {
      double gap = (a[d] - b[d]) * scales[d];
      sum += gap * gap;
    }
    return Math.sqrt(sum);
  }
}
