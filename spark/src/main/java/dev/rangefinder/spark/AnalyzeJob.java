package dev.rangefinder.spark;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.joining;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.base.Throwables;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.files.table.DataFileException;
import dev.rangefinder.spark.internal.AnalyzerOptions;
import dev.rangefinder.spark.internal.InputOptions;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Rows;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The main class for {@code spark-submit}: analyses files into a folder of statistics. */
@Command(
    name = "spark-submit rangefinder-spark-job.jar",
    description = "Analyses tables of Parquet, CSV or GeoJSON into a folder of statistics.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class AnalyzeJob {
  @Mixin private InputOptions input;

  @Option(
      names = "--stats",
      required = true,
      paramLabel = "DIR",
      description = "The folder of statistics, on the driver's file system.")
  private String folder;

  @Option(
      names = "--table",
      paramLabel = "[SCHEMA.]NAME",
      description =
          "The name in Calcite of each table in turn. The default is the input's, up to its first dot.")
  private List<String> names = new ArrayList<>();

  @Mixin private AnalyzerOptions options;

  @Option(names = "--alone", description = "Analyse each table by itself, without links.")
  private boolean isAlone;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private AnalyzeJob() {}

  /** Runs the job. A failure gives exit status 1, and a wrong call 2. */
  public static void main(String[] arguments) {
    int status = run(commandLine(), arguments);
    if (SparkSession.getDefaultSession().isDefined()) {
      SparkSession.getDefaultSession().get().stop();
    }
    if (status != 0) {
      System.exit(status);
    }
  }

  static CommandLine commandLine() {
    return new CommandLine(new AnalyzeJob())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false);
  }

  static int run(CommandLine command, String... arguments) {
    return command
        .setExecutionStrategy(
            parsed -> {
              if (CommandLine.printHelpIfRequested(parsed)) {
                return 0;
              }
              try {
                command.<AnalyzeJob>getCommand().analyze(command.getOut(), command.getErr());
                return 0;
              } catch (Exception e) { // Spark throws checked exceptions without declaring them.
                tell(command.getErr(), "error", describe(e));
                return 1;
              }
            })
        .execute(arguments);
  }

  private void analyze(PrintWriter out, PrintWriter err) {
    checkArgument(
        !folder.contains("://"),
        "--stats must be a folder on the driver, not %s; copy the folder there afterwards",
        folder);
    StatisticsCatalog catalog = StatisticsCatalog.inFolder(Path.of(folder));
    List<List<String>> paths = qualifiedNames();
    Analyzer analyzer = options.analyzer();
    List<Rows> tables =
        input.open(
            SparkSession.builder().appName("Rangefinder").getOrCreate(),
            paths.stream().map(path -> path.get(path.size() - 1)).toList(),
            warning -> tell(err, "warning", warning));
    options.checkOmitted(tables);
    Map<List<String>, Rows> byName = new LinkedHashMap<>();
    for (int i = 0; i < paths.size(); i++) {
      byName.put(paths.get(i), tables.get(i));
    }
    Map<List<String>, TableStatistics> built = new HashMap<>();
    if (isAlone) {
      byName.forEach((path, rows) -> built.putAll(analyzer.analyzeTogether(Map.of(path, rows))));
    } else {
      built.putAll(analyzer.analyzeTogether(byName));
    }
    for (List<String> path : paths) {
      TableStatistics statistics = Objects.requireNonNull(built.get(path));
      catalog.put(path, statistics);
      report(out, path, statistics);
    }
  }

  private List<List<String>> qualifiedNames() {
    List<String> given = names.isEmpty() ? input.tableNames() : names;
    checkArgument(
        given.size() == input.tableNames().size(),
        "give --table once for each --data, or not at all");
    checkArgument(
        Set.copyOf(given).size() == given.size(),
        "two tables have one name; give others with --table");
    List<List<String>> paths = given.stream().map(Splitter.on('.')::splitToList).toList();
    for (List<String> path : paths) {
      checkArgument(
          !path.contains(""),
          "'%s' is no table name; give one with --table",
          String.join(".", path));
    }
    return paths;
  }

  /** Writes a message that may quote the user's data. */
  private static void tell(PrintWriter err, String level, String message) {
    err.println(level + ": " + printable(message));
  }

  private static String printable(String text) {
    return CharMatcher.javaIsoControl().and(CharMatcher.isNot('\n')).replaceFrom(text, ' ');
  }

  private static void report(PrintWriter out, List<String> path, TableStatistics statistics) {
    out.println(
        String.join(".", path)
            + "\t"
            + statistics.rowCount()
            + " rows\t"
            + statistics.toBytes().length
            + " bytes");
    out.println(
        printable(
            statistics.columns().stream()
                .map(c -> c.name() + " " + c.type())
                .collect(joining(", "))));
    statistics.links().forEach(link -> out.println(printable("link " + link)));
    out.flush();
  }

  private static String describe(Exception failure) {
    if (failure instanceof DataFileException) {
      return String.valueOf(failure.getMessage());
    }
    // Spark's outer message says where, and only the innermost says why.
    Throwable root = Throwables.getRootCause(failure);
    String outer = firstLine(failure);
    return outer.contains(firstLine(root)) ? outer : outer + "\n" + firstLine(root);
  }

  private static String firstLine(Throwable failure) {
    return Objects.requireNonNullElse(failure.getMessage(), "")
        .lines()
        .findFirst()
        .orElse(failure.toString());
  }
}
