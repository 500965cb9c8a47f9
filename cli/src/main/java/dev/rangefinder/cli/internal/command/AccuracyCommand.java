package dev.rangefinder.cli.internal.command;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.cli.internal.accuracy.FilterWorkload;
import dev.rangefinder.cli.internal.accuracy.QErrors;
import dev.rangefinder.cli.internal.output.DisplayText;
import dev.rangefinder.cli.internal.output.TextTable;
import dev.rangefinder.cli.internal.schema.FileTable;
import dev.rangefinder.cli.internal.session.NamedTable;
import dev.rangefinder.cli.internal.session.Session;
import dev.rangefinder.statistics.TableStatistics;
import java.io.PrintWriter;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "accuracy",
    description = "Generate queries, count them exactly, and print each kind's q-errors.",
    footer =
        "  rangefinder accuracy --data examples/data --budget 16k --synopsis auto,euler++ cities")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class AccuracyCommand implements Callable<Integer> {
  private static final int MOST_QUERIES = 100_000;
  private static final List<String> HEADER =
      List.of("queries", "synopsis", "bytes", "p50", "p95", "p99", "max");

  @Spec private CommandSpec spec;
  @Mixin private SourceOptions source;

  @Parameters(paramLabel = "TABLE", description = "The tables. The default is all of them.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--budget",
      paramLabel = "SIZE",
      description = "The bytes for each kind's statistics of a table. The default is 256k.")
  private String budget = "256k";

  @Option(
      names = "--synopsis",
      paramLabel = "NAME",
      split = ",",
      description = "The kinds to compare. The default is all of them.")
  private List<String> kinds = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "A setting of the kinds that --synopsis names. May be repeated.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--queries",
      paramLabel = "N",
      description = "The queries of each family: window, range and mixed. The default is 300.")
  private int queries = 300;

  @Option(names = "--seed", paramLabel = "N", description = "The seed of queries and statistics.")
  private long seed;

  @Override
  public Integer call() throws SQLException {
    if (source.isEmpty()) {
      throw wrongCall("name the tables with --data or --model");
    } else if (queries < 1 || queries > MOST_QUERIES) {
      throw wrongCall("--queries must be from 1 to " + MOST_QUERIES + ", not " + queries);
    }
    Map<String, Analyzer> analyzers = analyzers();
    try (Session session = Session.withoutStatistics(source.source(this::warn))) {
      List<NamedTable> tables =
          names.isEmpty()
              ? session.tables()
              : names.stream().map(session::table).distinct().toList();
      if (tables.isEmpty()) {
        throw new IllegalArgumentException("there are no tables; name files with --data");
      }
      for (NamedTable table : tables) {
        table.asFile().ifPresent(FileTable::load);
        Map<String, TableStatistics> built = build(table, analyzers);
        report(table, built, FilterWorkload.generate(table, session, queries, seed));
      }
    }
    return ExitCode.OK;
  }

  private Map<String, Analyzer> analyzers() {
    try {
      Analyzer common = Analyzer.create().budget(Analyzer.parseBudget(budget)).seed(seed);
      for (Map.Entry<String, String> setting : settings.entrySet()) {
        common = common.setting(setting.getKey(), setting.getValue());
      }
      Map<String, Analyzer> analyzers = new LinkedHashMap<>();
      for (String kind : kinds.isEmpty() ? Analyzer.kindNames() : kinds) {
        analyzers.put(kind, common.kind(kind));
      }
      if (kinds.isEmpty()) {
        analyzers.remove(Analyzer.autoKindName());
      }
      return analyzers;
    } catch (IllegalArgumentException e) {
      throw wrongCall(String.valueOf(e.getMessage()));
    }
  }

  /** A kind that nobody asked for by name is left out if it does not suit the table. */
  private Map<String, TableStatistics> build(NamedTable table, Map<String, Analyzer> analyzers) {
    Map<String, TableStatistics> built = new LinkedHashMap<>();
    analyzers.forEach(
        (kind, analyzer) -> {
          try {
            built.put(kind, analyzer.analyze(table.rows()));
          } catch (IllegalArgumentException e) {
            if (!kinds.isEmpty() || built.isEmpty()) {
              throw e;
            }
            warn(table + ": " + kind + " is left out: " + e.getMessage());
          }
        });
    return built;
  }

  private void report(
      NamedTable table, Map<String, TableStatistics> built, List<FilterWorkload> workloads) {
    if (workloads.isEmpty()) {
      warn(table + " has no rows, or no columns to filter on");
      return;
    }
    List<List<String>> lines = new ArrayList<>();
    for (FilterWorkload workload : workloads) {
      built.forEach(
          (kind, statistics) ->
              lines.add(
                  line(
                      workload,
                      statistics.synopses().isEmpty() ? kind + " (histograms)" : kind,
                      statistics.toBytes().length,
                      workload.errorsOf(statistics))));
      lines.add(line(workload, "calcite", 0, workload.errorsOfCalcite()));
    }
    PrintWriter out = spec.commandLine().getOut();
    long rows = built.values().iterator().next().rowCount();
    out.printf(
        Locale.ROOT,
        "%s: %,d rows, %,d queries of each family%n",
        DisplayText.printable(table.toString()),
        rows,
        queries);
    TextTable.write(HEADER, lines, column -> column > 1, out);
    out.println();
    out.flush();
  }

  private static List<String> line(
      FilterWorkload workload, String kind, int bytes, QErrors errors) {
    return Stream.concat(
            Stream.of(workload.name(), kind, Integer.toString(bytes)),
            DoubleStream.of(errors.p50(), errors.p95(), errors.p99(), errors.max())
                .mapToObj(error -> String.format(Locale.ROOT, "%.2f", error)))
        .toList();
  }

  private void warn(String message) {
    RangefinderCommand.tell(spec.commandLine().getErr(), "warning", message);
  }

  private ParameterException wrongCall(String message) {
    return new ParameterException(spec.commandLine(), message);
  }
}
