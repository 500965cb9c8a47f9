package dev.rangefinder.benchmarks.speed;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.io.MoreFiles;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.cli.Main;
import dev.rangefinder.files.DataFiles;
import dev.rangefinder.files.table.DataFile;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Times the analysis of a generated CSV file against a scan, a tenth of it, and Parquet. */
@Command(
    name = "speed.FileBenchmark",
    description = "Times ANALYZE of a large file. A missed target gives exit status 1.",
    mixinStandardHelpOptions = true,
    showDefaultValues = true)
public final class FileBenchmark implements Callable<Integer> {
  private final Targets targets = new Targets();

  @Option(names = "--rows", paramLabel = "N", description = "The rows of the larger file.")
  private int rows = 10_000_000;

  /** Runs the benchmark. */
  public static void main(String[] arguments) {
    System.exit(new CommandLine(new FileBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("rangefinder");
    try {
      Path small = Visits.write(folder.resolve("few.csv"), rows / 10);
      Path large = Visits.write(folder.resolve("visits.csv"), rows);
      String stats = folder.resolve("stats").toString();
      double scan =
          secondsOfCommand("query", large, "--synopsis=none", "SELECT COUNT(*) FROM visits");
      double analysis = secondsOfCommand("analyze", large, "--stats", stats);
      double tenth = secondsOfCommand("analyze", small, "--stats", stats);
      compare("analyze over a query that scans the file, -Xmx256m", analysis, scan, 3);
      compare("analyze over that of a tenth of the rows, -Xmx256m", analysis, tenth, 12);
      DataFile opened = DataFiles.open(large);
      Path parquet = Visits.copyToParquet(opened, folder.resolve("visits.parquet"));
      double columnar = secondsOfCommand("analyze", parquet, "--stats", stats);
      compare("analyze of Parquet over that of CSV, -Xmx256m", columnar, analysis, 1);
      compareWithTypesKnown(opened);
    } finally {
      MoreFiles.deleteRecursively(folder);
    }
    return targets.exitStatus();
  }

  /** Both commands start with a pass that finds the types, which flatters their ratio. */
  private void compareWithTypesKnown(DataFile file) {
    double scan = seconds(() -> file.scan(0, row -> checkState(row.length > 0)));
    double analysis = seconds(() -> Analyzer.create().analyze(file));
    compare("Analyzer over one scan, the file's types known", analysis, scan, 3);
  }

  private void compare(String what, double seconds, double baseline, double limit) {
    targets.atMost(
        what,
        seconds / baseline,
        limit,
        String.format(Locale.ROOT, "%.1f s / %.1f s", seconds, baseline));
  }

  private static double seconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }

  private static double secondsOfCommand(String name, Path data, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx256m", "-XX:+UseParallelGC"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of(name, "--data", data.toString()));
    command.addAll(List.of(arguments));
    long start = System.nanoTime();
    int status =
        new ProcessBuilder(command).inheritIO().redirectOutput(Redirect.DISCARD).start().waitFor();
    checkState(status == 0, "%s ended with status %s", name, status);
    return (System.nanoTime() - start) / 1e9;
  }
}
