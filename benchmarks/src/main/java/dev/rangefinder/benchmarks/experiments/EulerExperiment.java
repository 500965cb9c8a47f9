package dev.rangefinder.benchmarks.experiments;

import com.google.common.collect.ImmutableMap;
import dev.rangefinder.synopsis.Synopsis;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Figures 5 to 7 of the Euler++ paper, at its budgets and, since the tables are over a thousand
 * times smaller, at a thousandth of them. As there, the sample and the non-uniform histogram see
 * only centres. The last contender is MinSkew as Rangefinder has it.
 */
final class EulerExperiment {
  private static final int ROWS = 40_000;
  private static final int QUERIES = 1_000;
  private static final int KILOBYTES = 32;
  private static final double AREA = 1e-3;
  private static final double LEAST_AREA = 1e-4;

  /** Megabytes in the paper. */
  private static final List<Integer> BUDGETS = List.of(8, 24, 80);

  private final Dataset data;
  private final Dataset centres;

  EulerExperiment(Dataset data) {
    this.data = data;
    centres = data.centres(2);
  }

  static Chart run(RealTables tables) {
    List<EulerExperiment> runs =
        Stream.concat(Stream.of(Synthetic.rectangles(ROWS)), tables.shapes(ROWS))
            .map(EulerExperiment::new)
            .toList();
    return new Chart(
        "Euler++ against Euler, a stratified sample and a non-uniform histogram",
        List.of(
            runs.stream().map(EulerExperiment::overQuerySizes).toList(),
            runs.stream().map(EulerExperiment::overBudgets).toList(),
            runs.stream().map(EulerExperiment::overThePapersBudgets).toList()));
  }

  /** Builds all contenders, and returns what scores them on a workload. */
  Function<BoxQueries, Map<String, Double>> contenders(int kilobytes) {
    int budget = kilobytes << 10;
    Synopsis plusPlus = data.build("euler++", budget, Map.of());
    Synopsis euler = data.build("euler", budget, Map.of());
    Synopsis sample = centres.build("sample", budget, Map.of("method", "stratified"));
    Synopsis histogram = centres.build("minskew", budget, Map.of());
    Synopsis withExtents = data.build("minskew", budget, Map.of());
    return workload -> {
      BoxQueries ofCentres = new BoxQueries(centres, workload.queries(), workload.truths());
      return ImmutableMap.of(
          "euler++", workload.score(Metric.ACCURACY, plusPlus),
          "euler", workload.score(Metric.ACCURACY, euler),
          "stratified sample of centres", ofCentres.score(Metric.ACCURACY, sample),
          "minskew of centres", ofCentres.score(Metric.ACCURACY, histogram),
          "minskew with mean extents", workload.score(Metric.ACCURACY, withExtents));
    };
  }

  private Panel overQuerySizes() {
    return Panel.sweep(
        data.name() + ", " + KILOBYTES + "k",
        "query area, as a share",
        Metric.ACCURACY,
        List.of(LEAST_AREA, AREA, 1e-2, 1e-1),
        contenders(KILOBYTES).compose(area -> BoxQueries.dataCentred(data, QUERIES, area)));
  }

  private Panel overBudgets() {
    BoxQueries workload = BoxQueries.dataCentred(data, QUERIES, AREA);
    return Panel.sweep(
        data.name() + ", query area " + AREA,
        "budget in k",
        Metric.ACCURACY,
        BUDGETS,
        kilobytes -> contenders(kilobytes).apply(workload));
  }

  private Panel overThePapersBudgets() {
    BoxQueries workload = BoxQueries.dataCentred(data, QUERIES, LEAST_AREA);
    return Panel.sweep(
        data.name() + ", query area " + Panel.format(LEAST_AREA, 1),
        "budget in megabytes",
        Metric.ACCURACY,
        BUDGETS,
        megabytes -> contenders(megabytes << 10).apply(workload));
  }
}
