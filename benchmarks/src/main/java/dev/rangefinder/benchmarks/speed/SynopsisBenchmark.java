package dev.rangefinder.benchmarks.speed;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs the JMH benchmarks of this package, and prints their ratios beside the targets. */
@Command(
    name = "speed.SynopsisBenchmark",
    description = "Times estimates and builds with JMH. A missed target gives exit status 1.",
    mixinStandardHelpOptions = true)
public final class SynopsisBenchmark implements Callable<Integer> {
  private enum Part {
    estimates,
    builds,
    threads
  }

  private final Targets targets = new Targets();

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "PART",
      description = "Some of: ${COMPLETION-CANDIDATES}.")
  private List<Part> parts = List.of(Part.values());

  /** Runs the benchmarks. */
  public static void main(String[] arguments) {
    System.exit(new CommandLine(new SynopsisBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws RunnerException {
    if (parts.contains(Part.estimates)) {
      estimates();
    }
    if (parts.contains(Part.builds)) {
      builds();
    }
    if (parts.contains(Part.threads)) {
      threads();
    }
    return targets.exitStatus();
  }

  private void estimates() throws RunnerException {
    RunResult tiny = run(repeated(EstimateBenchmark.class, "eulerTiny"));
    RunResult huge = run(repeated(EstimateBenchmark.class, "eulerHuge"));
    double ratio = nanos(tiny) / nanos(huge);
    targets.atMost(
        "Euler++ estimate: slower over faster of 1e-4 and 1e-1",
        Math.max(ratio, 1 / ratio),
        1.5,
        times(nanos(tiny), nanos(huge)));
    RunResult euler = run(repeated(EstimateBenchmark.class, "euler").addProfiler(GCProfiler.class));
    double allocated =
        requireNonNull(euler.getSecondaryResults().get("gc.alloc.rate.norm")).getScore();
    targets.atMost("Euler++ estimate: bytes allocated", Math.rint(allocated), 0, "");
    double exact = nanos(run(repeated(EstimateBenchmark.class, "exactCount")));
    faster("STRtree count over Euler++ estimate, 1% windows", exact, nanos(euler), 200);
    double clusters = nanos(run(repeated(EstimateBenchmark.class, "clusters")));
    faster("STRtree count over clusters estimate, 1% windows", exact, clusters, 20);
  }

  private void builds() throws RunnerException {
    double sum = nanos(run(repeated(BuildBenchmark.class, "plainSum")));
    double small = nanos(run(repeated(BuildBenchmark.class, "smallBoxes")));
    targets.atMost(
        "Euler++ build from arrays over a plain sum", small / sum, 10, times(small, sum));
    double large = nanos(run(repeated(BuildBenchmark.class, "largeBoxes")));
    targets.atMost(
        "Euler++ build, boxes of 1,000 cells over boxes of one",
        large / small,
        1.3,
        times(large, small));
    double two = nanos(run(repeated(BuildBenchmark.class, "twoThreads")));
    faster("Euler++ build from arrays, one thread over two", small, two, 1.6);
  }

  private void threads() throws RunnerException {
    for (String kind : List.of("euler++", "auto")) {
      for (String millions : List.of("8", "48")) {
        double one = nanos(run(once("oneThread", kind, millions)));
        double two = nanos(run(once("twoThreads", kind, millions)));
        faster(
            "Analyzer, %s, %s million rows, one thread over two".formatted(kind, millions),
            one,
            two,
            1.6);
      }
    }
  }

  private void faster(String what, double slow, double fast, double target) {
    targets.atLeast(what, slow / fast, target, times(slow, fast));
  }

  private static ChainedOptionsBuilder repeated(Class<?> benchmarks, String method) {
    return forked(benchmarks, method)
        .mode(Mode.AverageTime)
        .warmupIterations(3)
        .warmupTime(TimeValue.milliseconds(400))
        .measurementIterations(5)
        .measurementTime(TimeValue.milliseconds(300));
  }

  private static ChainedOptionsBuilder forked(Class<?> benchmarks, String method) {
    return new OptionsBuilder()
        .include(benchmarks.getName() + "\\." + method + "$")
        .timeUnit(TimeUnit.NANOSECONDS)
        .forks(1)
        .jvmArgs("-Xms2g", "-Xmx2g", "-XX:+UseParallelGC")
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
  }

  private static ChainedOptionsBuilder once(String method, String kind, String millions) {
    return forked(AnalyzeBenchmark.class, method)
        .param("kind", kind)
        .param("millionsOfRows", millions)
        .mode(Mode.SingleShotTime)
        .warmupIterations(0)
        .measurementIterations(1);
  }

  private static RunResult run(ChainedOptionsBuilder options) throws RunnerException {
    return new Runner(options.build()).runSingle();
  }

  private static double nanos(RunResult result) {
    return result.getPrimaryResult().getStatistics().getPercentile(50);
  }

  private static String times(double first, double second) {
    return time(first) + " / " + time(second);
  }

  private static String time(double nanos) {
    return nanos < 1e6
        ? String.format(Locale.ROOT, "%,.0f ns", nanos)
        : String.format(Locale.ROOT, "%,.1f ms", nanos / 1e6);
  }
}
