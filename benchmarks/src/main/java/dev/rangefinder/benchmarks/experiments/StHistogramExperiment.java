package dev.rangefinder.benchmarks.experiments;

import com.google.common.collect.ImmutableMap;
import dev.rangefinder.synopsis.Synopsis;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Figures 14 and 15 of the STHistogram paper, with queries placed at random and MinSkew on a grid
 * of 10,000 cells. The last contender is MinSkew with its own grid and as many bytes as the forest.
 */
final class StHistogramExperiment {
  private static final int ROWS = 30_000;
  private static final int QUERIES = 2_000;
  private static final int BUCKETS = 500;
  private static final double PERCENT = 5;
  private static final int GRID_CELLS = 10_000;

  /** Enough that the number of buckets is the only limit. */
  private static final int BUDGET = 64 << 10;

  private StHistogramExperiment() {}

  static Chart run(RealTables tables) {
    return Chart.grid(
        "STHistogram against MinSkew",
        Stream.concat(
                Stream.of(Synthetic.clusters(ROWS, 2), Synthetic.clusters(ROWS, 3)),
                tables.points(ROWS))
            .toList(),
        List.of(StHistogramExperiment::overBuckets, StHistogramExperiment::overQuerySizes));
  }

  static Map<String, Synopsis> contenders(Dataset data, int buckets) {
    long resolution = Math.round(Math.pow(GRID_CELLS, 1.0 / data.dimensions()));
    Synopsis forest = data.build("sthistogram", BUDGET, Map.of("buckets", buckets));
    return ImmutableMap.of(
        "hotspot forest", forest,
        "minskew",
            data.build("minskew", BUDGET, Map.of("buckets", buckets, "resolution", resolution)),
        "one hotspot tree",
            data.build("sthistogram", BUDGET, Map.of("buckets", buckets, "layout", "tree")),
        "minskew in the forest's bytes", data.build("minskew", forest.toBytes().length, Map.of()));
  }

  private static Panel overBuckets(Dataset data) {
    BoxQueries workload = BoxQueries.uniform(data, QUERIES, PERCENT / 100);
    return Panel.sweep(
        data.name() + ", queries of 5%",
        "buckets",
        Metric.RELATIVE_ERROR,
        List.of(50, 100, 250, BUCKETS, 1000),
        buckets -> workload.scores(Metric.RELATIVE_ERROR, contenders(data, buckets)));
  }

  private static Panel overQuerySizes(Dataset data) {
    Map<String, Synopsis> contenders = contenders(data, BUCKETS);
    return Panel.sweep(
        data.name() + ", " + BUCKETS + " buckets",
        "query size in %",
        Metric.RELATIVE_ERROR,
        List.of(0.1, 1.0, PERCENT, 20.0),
        percent ->
            BoxQueries.uniform(data, QUERIES, percent / 100)
                .scores(Metric.RELATIVE_ERROR, contenders));
  }
}
