package dev.rangefinder.benchmarks.joins;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Stopwatch;
import com.google.common.math.Quantiles;
import dev.rangefinder.benchmarks.joins.CappedRunner.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Times a workload of joins four ways. It exits with 1 if any count is wrong. */
@Command(
    name = "joins.FourWayBenchmark",
    mixinStandardHelpOptions = true,
    description = "Times joins under stock Calcite, our operators, Rangefinder and PostGIS.")
public final class FourWayBenchmark implements Callable<Integer> {
  private static final Duration CAP = Duration.ofSeconds(5);
  private static final Duration WARM_UP = Duration.ofSeconds(15);

  /** For the legs whose slowest queries would take minutes to warm up. */
  private static final Duration WARM_UP_CAP = Duration.ofMillis(200);

  @Parameters(index = "0", paramLabel = "DATA", description = "The folder of tables.")
  private Path data = Path.of("");

  @Parameters(index = "1", paramLabel = "WORKLOAD", description = "Columns group, truth and sql.")
  private Path queries = Path.of("");

  @Option(
      names = "--legs",
      split = ",",
      paramLabel = "LEG",
      description = "Some of stock, guesses, rangefinder and postgis (default: all).")
  private List<Leg> legs = List.of(Leg.values());

  @Option(
      names = "--ranges",
      description = "Every line is a query, and PostgreSQL gets a B-tree on every column.")
  private boolean isOfRanges;

  @Option(names = "--each", description = "Also print each query's time.")
  private boolean printsEach;

  /** Runs the benchmark. */
  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new FourWayBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException {
    if (legs.contains(Leg.POSTGIS)) {
      Postgis.requireServer();
    }
    JoinWorkload workload = JoinWorkload.load(data, queries, isOfRanges);
    Map<Leg, List<Run>> results = measure(workload);
    System.out.printf(
        "%-34s %9s %10s %9s %7s %6s%n", "", "total s", "median ms", "p95 ms", "capped", "wrong");
    for (Leg leg : legs) {
      List<Run> runs = requireNonNull(results.get(leg));
      System.out.printf(
          "%-34s %9.2f %10.1f %9.1f %7d %6d%n",
          leg.title(),
          total(runs) / 1000,
          percentile(runs, 50),
          percentile(runs, 95),
          runs.stream().filter(Run::isCapped).count(),
          runs.stream().filter(Run::isWrong).count());
    }
    List<Run> ours = results.get(Leg.RANGEFINDER);
    List<Run> postgis = results.get(Leg.POSTGIS);
    if (ours != null && postgis != null) {
      System.out.printf(
          "%nPostGIS's time over ours: %.1f in total, %.1f at the median%n",
          total(postgis) / total(ours), percentile(postgis, 50) / percentile(ours, 50));
    }
    results.forEach(this::printRuns);
    return results.values().stream().flatMap(List::stream).anyMatch(Run::isWrong) ? 1 : 0;
  }

  /** The legs take turns on each query, so that a change in the machine's speed falls on all. */
  private Map<Leg, List<Run>> measure(JoinWorkload workload) throws SQLException {
    Map<Leg, CappedRunner> runners = new EnumMap<>(Leg.class);
    Map<Leg, List<Run>> results = new EnumMap<>(Leg.class);
    try {
      for (Leg leg : legs) {
        CappedRunner runner = new CappedRunner(leg, workload);
        runners.put(leg, runner);
        warmUp(runner, workload, leg == Leg.STOCK || leg == Leg.POSTGIS ? WARM_UP_CAP : CAP);
      }
      for (Query query : workload.queries()) {
        for (Map.Entry<Leg, CappedRunner> each : runners.entrySet()) {
          results
              .computeIfAbsent(each.getKey(), leg -> new ArrayList<>())
              .add(each.getValue().run(query, CAP));
        }
      }
      return results;
    } finally {
      for (CappedRunner runner : runners.values()) {
        runner.close();
      }
    }
  }

  /** The first pass fills caches, and leaves the JIT compiler little time for anything else. */
  private static void warmUp(CappedRunner runner, JoinWorkload workload, Duration cap)
      throws SQLException {
    Stopwatch watch = Stopwatch.createStarted();
    for (int pass = 0; pass < 2 || watch.elapsed().compareTo(WARM_UP) < 0; pass++) {
      for (Query query : workload.queries()) {
        runner.run(query, cap);
      }
    }
  }

  private void printRuns(Leg leg, List<Run> runs) {
    for (Run run : runs) {
      if (printsEach || run.isWrong()) {
        System.out.printf(
            "%s\t%s\t%.1f ms%s%n",
            leg.title(), run.query().name(), run.millis(), run.isWrong() ? "\twrong count" : "");
      }
    }
  }

  private static double total(List<Run> runs) {
    return runs.stream().mapToDouble(Run::millis).sum();
  }

  private static double percentile(List<Run> runs, int index) {
    return Quantiles.percentiles().index(index).compute(runs.stream().map(Run::millis).toList());
  }
}
