package dev.rangefinder.engines.internal.command;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Throwables;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.engines.internal.local.LocalEngine;
import dev.rangefinder.files.DataFiles;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;

/** What {@code bin/in-engine} runs. */
@Command(name = "in-engine", description = "Runs Rangefinder in an engine on this machine.")
@SuppressWarnings({"NullAway.Init", "UnusedVariable"}) // picocli sets and reads the fields.
public final class InEngine {
  private static final String WORKERS = "Flink's tasks, or Ignite's nodes. The default is ";

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "ENGINE", description = "flink or ignite")
  private EngineKind kind;

  @Option(names = "--help", usageHelp = true, scope = ScopeType.INHERIT, description = "Show this.")
  private boolean wantsHelp;

  /** The statements, and how their tables are analysed. */
  static final class Input {
    @Option(names = "--data", required = true, paramLabel = "DIR", description = "The tables.")
    private List<Path> data;

    @Option(names = "--file", required = true, paramLabel = "FILE", description = "The statements.")
    private Path file;

    @Option(names = "--budget", paramLabel = "SIZE", description = "The bytes for each table.")
    private String budget = "256k";

    @Option(
        names = "--synopsis",
        paramLabel = "NAME",
        description = "The kind of synopsis. With none, the engine uses its own statistics.")
    private String synopsis = "auto";

    Workload workload() {
      return new Workload(DataFiles.textOf(file), data);
    }

    /** The options of ANALYZE TABLE. A wrong one is refused before an engine starts. */
    String options() {
      int bytes = Analyzer.parseBudget(budget);
      Analyzer.create().budget(bytes).kind(synopsis);
      return " WITH (budget = " + bytes + ", kind = '" + synopsis + "')";
    }
  }

  /** Runs a command, and exits with 0, with 1 after a failure, or with 2 after a wrong call. */
  public static void main(String[] arguments) {
    System.exit(commandLine().execute(arguments));
  }

  static CommandLine commandLine() {
    return new CommandLine(new InEngine())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionExceptionHandler(
            (failure, line, parsed) -> {
              Throwables.getCausalChain(failure).stream()
                  .map(cause -> cause.getMessage() == null ? cause.toString() : cause.getMessage())
                  .map(message -> message.lines().findFirst().orElse(""))
                  .distinct()
                  .forEach(message -> line.getErr().println("error: " + message));
              return 1;
            });
  }

  @Command(description = "Run a join of the sample tables with and without the plugin.")
  void demo() {
    Path examples = Path.of(System.getProperty("rangefinder.home", "."), "examples");
    String script = DataFiles.textOf(examples.resolve("queries").resolve("engine-demo.sql"));
    out().println(script);
    contest(new Workload(script, List.of(examples.resolve("data"))), "", 2, Contest::demonstrate);
  }

  @Command(description = "Print the engine's estimate of each statement's rows.")
  void estimate(
      @Mixin Input input,
      @Option(names = "--workers", paramLabel = "N", defaultValue = "1", description = WORKERS + 1)
          int workers) {
    boolean hasPlugin = !input.synopsis.equalsIgnoreCase("none");
    String options = hasPlugin ? input.options() : "";
    Workload workload = input.workload();
    try (LocalEngine engine = start(hasPlugin, workers)) {
      workload.load(engine);
      if (hasPlugin) {
        workload.analyze(engine, options);
      } else {
        engine.analyzeItself(workload.tables());
      }
      String source = kind.name().toLowerCase(Locale.ROOT) + (hasPlugin ? "+rangefinder" : "");
      for (String query : workload.queries(engine::quoted)) {
        BigDecimal rows = BigDecimal.valueOf(new EnginePlanText(engine.explain(query)).rows());
        String number = rows.setScale(2, RoundingMode.HALF_UP).stripTrailingZeros().toPlainString();
        out().println(number + "\t" + source);
      }
    }
  }

  @Command(description = "Time each statement with the engine's statistics and with ours.")
  void benchmark(
      @Mixin Input input,
      @Option(names = "--workers", paramLabel = "N", defaultValue = "2", description = WORKERS + 2)
          int workers,
      @Option(
              names = "--runs",
              paramLabel = "N",
              defaultValue = "3",
              description = "The runs of each statement, whose median counts. The default is 3.")
          int runs,
      @Option(
              names = "--cap",
              paramLabel = "SECONDS",
              defaultValue = "30",
              description = "When a run is stopped. The default is 30.")
          int cap) {
    checkArgument(runs > 0 && cap > 0, "--runs and --cap must be at least 1");
    contest(
        input.workload(),
        input.options(),
        workers,
        contest -> contest.time(runs, Duration.ofSeconds(cap)));
  }

  private void contest(Workload workload, String options, int workers, Consumer<Contest> action) {
    try (LocalEngine own = start(false, workers);
        LocalEngine ours = start(true, workers)) {
      action.accept(Contest.of(kind, own, ours, workload, options, out()));
    }
  }

  private LocalEngine start(boolean hasPlugin, int workers) {
    checkArgument(workers >= 1 && workers <= 16, "--workers must be from 1 to 16, not %s", workers);
    return kind.start(hasPlugin, workers);
  }

  private PrintWriter out() {
    return spec.commandLine().getOut();
  }
}
