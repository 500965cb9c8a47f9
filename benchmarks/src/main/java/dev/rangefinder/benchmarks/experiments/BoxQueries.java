package dev.rangefinder.benchmarks.experiments;

import com.google.common.collect.Maps;
import dev.rangefinder.internal.toolkit.space.Box;
import dev.rangefinder.synopsis.Feedback;
import dev.rangefinder.synopsis.Synopsis;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Box queries over a data set, with their exact counts. */
record BoxQueries(Dataset data, List<Box> queries, double[] truths) {
  static BoxQueries of(Dataset data, List<Box> queries) {
    return new BoxQueries(data, queries, queries.stream().mapToDouble(data::count).toArray());
  }

  /** Queries of the data's shape and a share of its volume, round random objects. */
  static BoxQueries dataCentred(Dataset data, int count, double share) {
    Random random = new Random(7);
    return of(data, around(data, share, count, () -> data.centre(random.nextInt(data.size()))));
  }

  /** The same, round random points of the data's bounds. */
  static BoxQueries uniform(Dataset data, int count, double share) {
    Random random = new Random(8);
    return of(data, around(data, share, count, () -> pointIn(data.bounds(), random)));
  }

  static List<Box> around(Dataset data, double share, int count, Supplier<double[]> centres) {
    double half = Math.pow(share, 1.0 / data.dimensions()) / 2;
    return Stream.generate(centres).limit(count).map(centre -> box(data, centre, half)).toList();
  }

  /** Returns the box that reaches a share of the data's width to each side of a point. */
  static Box box(Dataset data, double[] centre, double reach) {
    Box bounds = data.bounds();
    return Box.of(
        centre.length,
        d -> centre[d] - reach * bounds.width(d),
        d -> centre[d] + reach * bounds.width(d));
  }

  static double[] pointIn(Box box, Random random) {
    return IntStream.range(0, box.dimensions())
        .mapToDouble(d -> box.low(d) + box.width(d) * random.nextDouble())
        .toArray();
  }

  /** Returns the queries from {@code first} to {@code end}. */
  BoxQueries part(int first, int end) {
    return new BoxQueries(
        data, queries.subList(first, end), Arrays.copyOfRange(truths, first, end));
  }

  /** What running the queries would report. */
  List<Feedback> feedback() {
    return IntStream.range(0, truths.length)
        .mapToObj(
            i ->
                new Feedback(data.regionOf(queries.get(i)), truths[i], data.select(queries.get(i))))
        .toList();
  }

  double[] estimates(Synopsis synopsis) {
    return queries.stream()
        .mapToDouble(q -> synopsis.estimate(data.regionOf(q)).orElseThrow())
        .toArray();
  }

  /** The estimates of one who takes the data to fill its bounds evenly. */
  double[] uniformEstimates() {
    Box bounds = data.bounds();
    return queries.stream()
        .mapToDouble(q -> data.size() * bounds.overlapVolume(q) / bounds.volume())
        .toArray();
  }

  double score(Metric metric, Synopsis synopsis) {
    return metric.score(this, estimates(synopsis));
  }

  Map<String, Double> scores(Metric metric, Map<String, Synopsis> contenders) {
    return Maps.transformValues(contenders, synopsis -> score(metric, synopsis));
  }
}
