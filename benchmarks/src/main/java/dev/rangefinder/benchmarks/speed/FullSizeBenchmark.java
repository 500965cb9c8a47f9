package dev.rangefinder.benchmarks.speed;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.internal.summary.GroupSynopsis;
import dev.rangefinder.internal.summary.Kinds;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.table.Place;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.locationtech.jts.geom.Envelope;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Analyses the Euler++ paper's synthetic table at its full size, as a stream. */
@Command(
    name = "speed.FullSizeBenchmark",
    description = "Builds Euler++ over a stream of rectangles; prints time, heap and accuracy.",
    mixinStandardHelpOptions = true,
    showDefaultValues = true)
public final class FullSizeBenchmark implements Runnable {
  private static final int PARTS = 10;
  private static final int WINDOWS_OF_A_SIZE = 250;
  private static final double[] WINDOW_SHARES = {1e-4, 1e-3, 1e-2, 1e-1};

  /** How often in each pass the heap is collected and measured. */
  private static final int HEAP_PROBES = 8;

  @Option(names = "--rectangles", paramLabel = "N", description = "How many, up to two billion.")
  private int rectangles = 250_000_000;

  @Option(names = "--budget", paramLabel = "SIZE", description = "The paper's least is 8m.")
  private String budget = "8m";

  private long liveHeap;
  private long nextProbe;

  /** Runs the benchmark. */
  public static void main(String[] arguments) {
    System.exit(new CommandLine(new FullSizeBenchmark()).execute(arguments));
  }

  @Override
  public void run() {
    RectangleTable table = new RectangleTable(rectangles / PARTS, PARTS);
    Analyzer analyzer = Analyzer.create().kind("euler++").budget(Analyzer.parseBudget(budget));
    long start = System.nanoTime();
    TableSummary built = TableSummary.of(analyzer.progress(this::probeHeap).analyze(table));
    print(
        "%,d rectangles, both passes: %.1f s on %d cores; %,d bytes stored",
        built.rowCount(),
        (System.nanoTime() - start) / 1e9,
        Runtime.getRuntime().availableProcessors(),
        built.toBytes().length);
    print(
        "Most live heap in %d probes: %d MB, with a limit of %d MB",
        2 * HEAP_PROBES, liveHeap >> 20, Runtime.getRuntime().maxMemory() >> 20);
    printAccuracy(table, built);
  }

  private void probeHeap(long rowsRead) {
    if (rowsRead >= nextProbe) {
      nextProbe += rectangles / HEAP_PROBES + 1;
      System.gc();
      long used = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
      liveHeap = Math.max(liveHeap, used);
    }
  }

  private static void printAccuracy(RectangleTable table, TableSummary built) {
    List<Envelope> windows =
        Arrays.stream(WINDOW_SHARES)
            .boxed()
            .flatMap(share -> Arrays.stream(Rectangles.windows(WINDOWS_OF_A_SIZE, share)))
            .toList();
    ExactCounts counter = new ExactCounts(windows);
    for (int part = 0; part < table.parts(); part++) {
      table.scanBoxes(part, counter);
    }
    long[] truths = counter.finish();
    GroupSynopsis plusPlus = built.groupSynopses().get(0);
    Synopsis baseline =
        Kinds.named("euler")
            .read(plusPlus.synopsis().toBytes(), built.base().contextOf(plusPlus.group()));
    print(
        "Mean accuracy, max(0, 1 - |estimate - truth| / truth), of %d windows:", WINDOWS_OF_A_SIZE);
    print("%-14s %9s %9s", "share of area", "euler++", "euler");
    for (int size = 0; size < WINDOW_SHARES.length; size++) {
      int first = size * WINDOWS_OF_A_SIZE;
      print(
          "%-14.0e %9.5f %9.5f",
          WINDOW_SHARES[size],
          accuracy(plusPlus.synopsis(), windows, truths, first),
          accuracy(baseline, windows, truths, first));
    }
  }

  private static double accuracy(
      Synopsis synopsis, List<Envelope> windows, long[] truths, int first) {
    double sum = 0;
    for (int i = first; i < first + WINDOWS_OF_A_SIZE; i++) {
      double estimate =
          synopsis.estimate(Regions.window(Place.of(0), windows.get(i))).orElseThrow();
      sum += Math.max(0, 1 - Math.abs(estimate - truths[i]) / Math.max(1, truths[i]));
    }
    return sum / WINDOWS_OF_A_SIZE;
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
