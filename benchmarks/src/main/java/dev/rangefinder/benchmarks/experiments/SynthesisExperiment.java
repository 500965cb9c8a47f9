package dev.rangefinder.benchmarks.experiments;

import com.google.common.base.Functions;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import dev.rangefinder.synopsis.Synopsis;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Figures 5 to 8 of the point synthesis paper, with the plain sample beside its contenders. Scores
 * are means over several samples, and MinSkew has a bucket for each sampled row.
 */
final class SynthesisExperiment {
  static final String SYNTHESIS = "synthesis";
  static final String SAMPLE = "sample";
  static final String MINSKEW = "minskew";

  private static final int ROWS = 20_000;
  private static final int QUERIES = 60;
  private static final int SAMPLES = 3;
  private static final double PERCENT = 5;
  private static final List<Integer> DIMENSIONS = List.of(2, 4, 8, 16, 32, 80);
  private static final int SWEPT_DIMENSIONS = 16;

  /** The other ways to place points, by the setting that differs from the paper's choice. */
  private static final Map<String, String> VARIANTS =
      ImmutableMap.of(
          "hypersphere",
          "spread",
          "naive",
          "placement",
          "holistic-random",
          "placement",
          "holistic-all-pairs",
          "placement");

  /** Enough that the number of rows is the only limit. */
  private static final int BUDGET = 4 << 20;

  private final Dataset data;
  private final Neighbourhoods queries;
  private final Map<String, List<Synopsis>> built = new HashMap<>();

  SynthesisExperiment(Dataset data) {
    this.data = data;
    queries = Neighbourhoods.of(data, QUERIES);
  }

  static Chart run(RealTables tables) {
    int most = Collections.max(DIMENSIONS);
    List<List<Panel>> columns =
        Stream.concat(
                Stream.of(Synthetic.normal(ROWS, most), Synthetic.pimples(ROWS, most)),
                tables.widest(ROWS))
            .map(SynthesisExperiment::panels)
            .toList();
    return new Chart(
        "Point synthesis against the plain sample and MinSkew",
        IntStream.range(0, columns.get(0).size())
            .mapToObj(row -> columns.stream().map(column -> column.get(row)).toList())
            .toList());
  }

  private static List<Panel> panels(Dataset data) {
    List<Integer> dimensions =
        DIMENSIONS.stream().map(d -> Math.min(d, data.dimensions())).distinct().toList();
    Function<Integer, SynthesisExperiment> runs =
        Functions.forMap(Maps.toMap(dimensions, d -> new SynthesisExperiment(data.centres(d))));
    List<String> main = List.of(SYNTHESIS, SAMPLE, MINSKEW);
    List<String> all = Stream.concat(main.stream(), VARIANTS.keySet().stream()).toList();
    int swept = Math.min(SWEPT_DIMENSIONS, data.dimensions());
    String cubes = data.name() + ", cubes";
    return List.of(
        Panel.sweep(
            cubes,
            "dimensions",
            Metric.SIGNED_ERROR,
            dimensions,
            d -> runs.apply(d).onCubes(Metric.SIGNED_ERROR, main, PERCENT)),
        Panel.sweep(
            cubes,
            "dimensions",
            Metric.RELATIVE_ERROR,
            dimensions,
            d -> runs.apply(d).onCubes(Metric.RELATIVE_ERROR, all, PERCENT)),
        Panel.sweep(
            cubes + " in " + swept + " dimensions",
            "sample in % of the rows",
            Metric.RELATIVE_ERROR,
            List.of(0.5, 1.0, 2.0, PERCENT, 10.0),
            percent -> runs.apply(swept).onCubes(Metric.RELATIVE_ERROR, main, percent)),
        Panel.sweep(
            data.name() + ", balls",
            "dimensions",
            Metric.RELATIVE_ERROR,
            dimensions,
            d -> runs.apply(d).onBalls()));
  }

  Map<String, Double> onCubes(Metric metric, List<String> contenders, double percent) {
    return Maps.toMap(
        contenders,
        name -> mean(name, percent, synopsis -> queries.cubes().score(metric, synopsis)));
  }

  private Map<String, Double> onBalls() {
    return Maps.toMap(
        List.of(SYNTHESIS, SAMPLE),
        name ->
            mean(name, PERCENT, synopsis -> queries.ballScore(Metric.RELATIVE_ERROR, synopsis)));
  }

  private double mean(String contender, double percent, ToDoubleFunction<Synopsis> score) {
    int size = (int) Math.ceil(data.size() * percent / 100);
    return built.computeIfAbsent(contender + size, key -> build(contender, size)).stream()
        .mapToDouble(score)
        .average()
        .orElseThrow();
  }

  private List<Synopsis> build(String contender, int size) {
    if (contender.equals(MINSKEW)) {
      return List.of(data.build(MINSKEW, BUDGET, Map.of("buckets", size)));
    }
    String setting = VARIANTS.get(contender);
    String kind = setting == null ? contender : SYNTHESIS;
    Map<String, String> settings = setting == null ? Map.of() : Map.of(setting, contender);
    return IntStream.range(0, SAMPLES)
        .mapToObj(i -> data.build(kind, BUDGET, settings, i * size, (i + 1) * size))
        .toList();
  }
}
