package dev.rangefinder.benchmarks.experiments;

import com.google.common.collect.ImmutableMap;
import dev.rangefinder.synopsis.Feedback;
import dev.rangefinder.synopsis.Synopsis;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Figures 23 to 25 of the STHoles+ paper. A histogram starts as one bucket, learns from a thousand
 * queries of 1% of the volume, and is scored on a thousand more.
 */
final class StHolesExperiment {
  static final int BYTES = 1024;
  static final String PLUS = "stholes+";
  static final String AS_PUBLISHED = "stholes+ merging only leaves, as published";
  static final String BASELINE = "stholes";

  private static final int ROWS = 10_000;
  private static final int QUERIES = 1_000;
  private static final double VOLUME = 0.01;
  private static final int MOST_DIMENSIONS = 8;
  private static final int DEFAULT_BITS = 8;

  private final Dataset data;
  private final List<Feedback> training;
  private final BoxQueries test;

  /** Learns from the first half of a workload. */
  StHolesExperiment(BoxQueries workload) {
    int size = workload.queries().size();
    data = workload.data();
    training = workload.part(0, size / 2).feedback();
    test = workload.part(size / 2, size);
  }

  static Chart run(RealTables tables) {
    List<Dataset> real = tables.longest(ROWS).toList();
    List<StHolesExperiment> runs =
        Stream.concat(
                Stream.of(Synthetic.gauss(ROWS, 2), Synthetic.gauss(ROWS, 3)),
                real.stream().map(data -> data.centres(3)))
            .map(data -> new StHolesExperiment(dataCentred(data)))
            .toList();
    List<Panel> dimensions = new ArrayList<>();
    dimensions.add(
        overDimensions(
            "Gauss, data-centred queries",
            MOST_DIMENSIONS,
            d -> dataCentred(Synthetic.gauss(ROWS, d))));
    dimensions.add(
        overDimensions(
            "Gauss, uniform queries",
            MOST_DIMENSIONS,
            d -> BoxQueries.uniform(Synthetic.gauss(ROWS, d), 2 * QUERIES, VOLUME)));
    for (Dataset data : real) {
      dimensions.add(
          overDimensions(
              data.name() + ", data-centred queries",
              data.dimensions(),
              d -> dataCentred(data.centres(d))));
    }
    return new Chart(
        "STHoles+ against STHoles",
        List.of(
            runs.stream().map(StHolesExperiment::overMemory).toList(),
            runs.stream().map(StHolesExperiment::overResolutions).toList(),
            dimensions));
  }

  /** Returns a histogram of one bucket. */
  static Synopsis untrained(Dataset data, String kind, Map<String, ?> settings) {
    return data.build(
        kind,
        4 * BYTES,
        ImmutableMap.<String, Object>builder()
            .putAll(settings)
            .put("training_queries", 0)
            .buildOrThrow());
  }

  /** The paper counts only the buckets' bytes, so what an untrained histogram stores is free. */
  static int budget(Synopsis untrained, int bytes) {
    return untrained.toBytes().length + bytes;
  }

  Map<String, Double> errors(int bytes) {
    return errors(bytes, DEFAULT_BITS, error(BASELINE, bytes, Map.of()));
  }

  private Map<String, Double> errors(int bytes, int bits, double baseline) {
    return ImmutableMap.of(
        PLUS, error(PLUS, bytes, Map.of("resolution", 1 << bits)),
        BASELINE, baseline,
        AS_PUBLISHED, error(PLUS, bytes, Map.of("resolution", 1 << bits, "merges", "leaves")));
  }

  private double error(String kind, int bytes, Map<String, ?> settings) {
    Synopsis start = untrained(data, kind, settings);
    return test.score(
        Metric.NORMALISED_ERROR, start.refine(training, budget(start, bytes)).orElseThrow());
  }

  private Panel overMemory() {
    return Panel.sweep(
        data.title(),
        "bytes",
        Metric.NORMALISED_ERROR,
        List.of(128, 256, 512, BYTES, 2048, 8192),
        this::errors);
  }

  private Panel overResolutions() {
    double baseline = error(BASELINE, BYTES, Map.of());
    return Panel.sweep(
        data.title(),
        "resolution, in bits",
        Metric.NORMALISED_ERROR,
        List.of(4, DEFAULT_BITS, 16, 30),
        bits -> errors(BYTES, bits, baseline));
  }

  private static Panel overDimensions(String title, int most, IntFunction<BoxQueries> workloads) {
    return Panel.sweep(
        title,
        "dimensions",
        Metric.NORMALISED_ERROR,
        IntStream.rangeClosed(2, Math.min(most, MOST_DIMENSIONS)).boxed().toList(),
        d -> new StHolesExperiment(workloads.apply(d)).errors(BYTES));
  }

  private static BoxQueries dataCentred(Dataset data) {
    return BoxQueries.dataCentred(data, 2 * QUERIES, VOLUME);
  }
}
