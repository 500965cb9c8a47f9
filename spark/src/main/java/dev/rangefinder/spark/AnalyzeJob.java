package dev.rangefinder.spark;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import com.google.common.base.Throwables;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.spark.internal.AnalyzerOptions;
import dev.rangefinder.spark.internal.InputOptions;
import dev.rangefinder.statistics.TableStatistics;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The main class for {@code spark-submit}: analyses files into a folder of statistics. */
@Command(
    name = "spark-submit rangefinder-spark-job.jar",
    description = "Analyses a CSV or Parquet table into a folder of statistics.",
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
      description = "The table's name in Calcite. The default is the input's, up to its first dot.")
  private @Nullable String name;

  @Mixin private AnalyzerOptions options;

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
                command.<AnalyzeJob>getCommand().analyze(command.getOut());
                return 0;
              } catch (Exception e) { // Spark throws checked exceptions without declaring them.
                command.getErr().println("error: " + describe(e));
                return 1;
              }
            })
        .execute(arguments);
  }

  private void analyze(PrintWriter out) {
    checkArgument(
        !folder.contains("://"),
        "--stats must be a folder on the driver, not %s; copy the folder there afterwards",
        folder);
    StatisticsCatalog catalog = StatisticsCatalog.inFolder(Path.of(folder));
    List<String> path = Splitter.on('.').splitToList(name == null ? input.tableName() : name);
    checkArgument(
        !path.contains(""), "'%s' is no table name; give one with --table", String.join(".", path));
    Analyzer analyzer = options.analyzer();
    Dataset<Row> table = input.read(SparkSession.builder().appName("Rangefinder").getOrCreate());
    TableStatistics statistics = SparkStatistics.analyze(table, input.types(table), analyzer);
    catalog.put(path, statistics);
    out.println(
        String.join(".", path)
            + "\t"
            + statistics.rowCount()
            + " rows\t"
            + statistics.toBytes().length
            + " bytes");
    out.println(
        statistics.columns().stream().map(c -> c.name() + " " + c.type()).collect(joining(", ")));
    out.flush();
  }

  private static String describe(Exception failure) {
    return Throwables.getCausalChain(failure).stream()
        .limit(2)
        .flatMap(cause -> String.valueOf(cause.getMessage()).lines().limit(1))
        .reduce((outer, inner) -> outer.contains(inner) ? outer : outer + "\n" + inner)
        .orElse(failure.toString());
  }
}
