package dev.rangefinder.benchmarks.experiments;

import com.google.common.collect.ImmutableMap;
import dev.rangefinder.synopsis.Synopsis;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Figures 2 and 3 of the MW paper, on its grid of 64 by 64. Storage is in its units, of which a
 * bucket takes six and a coefficient two. The last row gives both kinds the same real bytes.
 */
final class MwExperiment {
  private static final int ROWS = 11_000;
  private static final int QUERIES = 1_000;
  private static final int RESOLUTION = 64;
  private static final int UNITS_FOR_BUCKET = 6;
  private static final int UNITS = 180;

  /** Enough that the units are the only limit. */
  private static final int BUDGET = 16 << 10;

  private MwExperiment() {}

  static Chart run(RealTables tables) {
    return Chart.grid(
        "MW against MinSkew",
        Stream.concat(Stream.of(Synthetic.buildings()), tables.shapes(ROWS)).toList(),
        List.of(MwExperiment::overQuerySizes, MwExperiment::overUnits, MwExperiment::overBytes));
  }

  /** MW0 to MW2, and MinSkew with the same storage and with twice as much. */
  static Map<String, Synopsis> contenders(Dataset data, int units) {
    Map<String, Synopsis> contenders = new LinkedHashMap<>();
    for (double ratio : new double[] {0.3, 0.5, 0.7}) {
      contenders.put(
          "mw, ratio " + ratio,
          data.build(
              "mw",
              BUDGET,
              Map.of("units", units, "bucket_ratio", ratio, "resolution", RESOLUTION)));
    }
    contenders.put("minskew", minSkew(data, units));
    contenders.put("minskew with twice the units", minSkew(data, 2 * units));
    return contenders;
  }

  private static Synopsis minSkew(Dataset data, int units) {
    return data.build(
        "minskew", BUDGET, Map.of("buckets", units / UNITS_FOR_BUCKET, "resolution", RESOLUTION));
  }

  private static Panel overQuerySizes(Dataset data) {
    Map<String, Synopsis> contenders = contenders(data, UNITS);
    return Panel.sweep(
        data.name() + ", " + UNITS + " units",
        "query size in %",
        Metric.RELATIVE_ERROR,
        List.of(5, 10, 15, 20),
        percent ->
            BoxQueries.dataCentred(data, QUERIES, percent / 100.0)
                .scores(Metric.RELATIVE_ERROR, contenders));
  }

  private static Panel overUnits(Dataset data) {
    BoxQueries workload = BoxQueries.dataCentred(data, QUERIES, 0.2);
    return Panel.sweep(
        data.name() + ", queries of 20%",
        "units of storage",
        Metric.RELATIVE_ERROR,
        List.of(60, UNITS, 360, 540, 720),
        units -> workload.scores(Metric.RELATIVE_ERROR, contenders(data, units)));
  }

  private static Panel overBytes(Dataset data) {
    BoxQueries workload = BoxQueries.dataCentred(data, QUERIES, 0.05);
    Map<String, Integer> grid = Map.of("resolution", RESOLUTION);
    return Panel.sweep(
        data.name() + ", queries of 5%",
        "stored bytes",
        Metric.RELATIVE_ERROR,
        List.of(256, 512, 1024, 2048),
        bytes ->
            workload.scores(
                Metric.RELATIVE_ERROR,
                ImmutableMap.of(
                    "mw, ratio 0.3",
                    data.build("mw", bytes, grid),
                    "minskew",
                    data.build("minskew", bytes, grid))));
  }
}
