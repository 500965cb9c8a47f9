package dev.rangefinder.benchmarks.speed;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.base.Stopwatch;
import com.google.common.io.MoreFiles;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.files.DataFiles;
import dev.rangefinder.table.Rows;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;

/**
 * What stored rows and links add to an analysis, of CSV files at one size and at ten times that.
 */
public final class LinkBenchmark {
  private static final int ORDERS = 200_000;
  private static final int ORDERS_PER_CUSTOMER = 5;
  private static final int ROUNDS = 2;

  private LinkBenchmark() {}

  /** Runs the benchmark. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createTempDirectory("rangefinder");
    try {
      System.out.printf("%9s %12s %14s %14s%n", "orders", "no rows", "each alone", "linked");
      for (int orders : new int[] {ORDERS, 10 * ORDERS}) {
        measure(
            orders,
            Map.of(
                List.of("customers"),
                    open(
                        Visits.write(
                            folder.resolve("customers.csv"), orders / ORDERS_PER_CUSTOMER)),
                List.of("orders"), open(writeOrders(folder.resolve("orders.csv"), orders))));
      }
    } finally {
      MoreFiles.deleteRecursively(folder);
    }
  }

  private static void measure(int orders, Map<List<String>, Rows> tables) {
    Analyzer analyzer = Analyzer.create();
    List<Runnable> ways =
        List.of(
            () -> tables.values().forEach(analyzer.rowSample(false)::analyze),
            () -> tables.values().forEach(analyzer::analyze),
            () ->
                analyzer
                    .analyzeTogether(tables)
                    .values()
                    .forEach(
                        table -> checkState(table.links().size() > 1, "the links were not found")));
    double[] seconds = new double[ways.size()];
    for (int turn = 0; turn < ROUNDS * ways.size(); turn++) {
      Stopwatch watch = Stopwatch.createStarted();
      ways.get(turn % ways.size()).run();
      // The last round counts, the others having warmed the code up.
      seconds[turn % ways.size()] = watch.elapsed().toMillis() / 1e3;
    }
    System.out.printf(
        "%,9d %10.1f s %6.1f s %4.2fx %6.1f s %4.2fx%n",
        orders,
        seconds[0],
        seconds[1],
        seconds[1] / seconds[0],
        seconds[2],
        seconds[2] / seconds[0]);
  }

  private static Rows open(Path file) {
    return DataFiles.open(file);
  }

  /** Orders of which the first customers place most, delivered all over the customers' map. */
  private static Path writeOrders(Path file, int rows) throws IOException {
    Random random = new Random(2);
    int customers = rows / ORDERS_PER_CUSTOMER;
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("customer,items,geom\n");
      for (int row = 0; row < rows; row++) {
        out.write(
            String.format(
                Locale.ROOT,
                "%d,%d,POINT (%d.5 %d.25)\n",
                (int) (customers * Math.pow(random.nextDouble(), 2)),
                1 + random.nextInt(9),
                random.nextInt(340) - 170,
                random.nextInt(130) - 60));
      }
    }
    return file;
  }
}
