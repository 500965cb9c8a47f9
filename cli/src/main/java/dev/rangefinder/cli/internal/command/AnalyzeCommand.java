package dev.rangefinder.cli.internal.command;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.cli.internal.file.DataFileException;
import dev.rangefinder.cli.internal.output.ProgressBar;
import dev.rangefinder.cli.internal.schema.FileTable;
import dev.rangefinder.cli.internal.session.NamedTable;
import dev.rangefinder.cli.internal.session.Session;
import dev.rangefinder.cli.internal.session.SqlErrors;
import dev.rangefinder.cli.internal.value.Texts;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.statistics.TableStatistics.SynopsisInfo;
import dev.rangefinder.synopsis.ColumnStatistics;
import java.io.PrintWriter;
import java.io.Writer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "analyze",
    description = "Build statistics into --stats, and print each table's rows, kinds and bytes.",
    footer =
        "  rangefinder analyze --data examples/data --stats stats --budget 64k cities counties")
final class AnalyzeCommand extends SessionCommand {
  private static final Splitter COLUMNS = Splitter.on(',').trimResults();

  @Parameters(paramLabel = "TABLE", description = "The tables. The default is all of them.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--group",
      paramLabel = "COLUMN,...",
      description = "Columns that share a synopsis. May be repeated.")
  private List<String> groups = new ArrayList<>();

  @Option(
      names = "--place",
      paramLabel = "X,Y",
      description = "Two numeric columns that are a point. May be repeated.")
  private List<String> places = new ArrayList<>();

  @Override
  void run(Session session) {
    if (statistics.wantsNone()) {
      throw wrongCall("--synopsis none builds nothing");
    }
    Analyzer analyzer = withColumns(analyzer());
    List<NamedTable> tables =
        names.isEmpty() ? session.tables() : names.stream().map(session::table).distinct().toList();
    if (tables.isEmpty()) {
      throw new IllegalArgumentException("there are no CSV or GeoJSON files or other tables");
    }
    Thread farewell =
        new Thread(() -> warn("cancelled; unfinished tables keep their old statistics"));
    Runtime.getRuntime().addShutdownHook(farewell);
    try {
      analyzeEach(tables, analyzer, session.rangefinder().catalog());
    } finally {
      Runtime.getRuntime().removeShutdownHook(farewell);
    }
    if (!statistics.areKept()) {
      warn("nothing was stored; name a folder with --stats");
    }
  }

  /** One unreadable file in a folder does not hold up the others. */
  private void analyzeEach(List<NamedTable> tables, Analyzer analyzer, StatisticsCatalog catalog) {
    List<String> failures = new ArrayList<>();
    List<RuntimeException> causes = new ArrayList<>();
    for (NamedTable table : tables) {
      try {
        String version = table.version();
        TableStatistics built = analyze(table, analyzer);
        // The store is written once, atomically, so Ctrl-C leaves the old statistics.
        catalog.put(new CatalogEntry(table.path(), built, Instant.now(), version));
        report(table, built);
      } catch (DataFileException | IllegalArgumentException e) {
        failures.add((e instanceof DataFileException ? "" : table + ": ") + SqlErrors.describe(e));
        causes.add(e);
      }
    }
    if (!failures.isEmpty()) {
      RuntimeException all = new IllegalArgumentException(String.join("\n", failures));
      causes.forEach(all::addSuppressed);
      throw all;
    }
  }

  private Analyzer withColumns(Analyzer analyzer) {
    for (String group : groups) {
      analyzer = analyzer.group(COLUMNS.splitToList(group));
    }
    for (String place : places) {
      List<String> columns = COLUMNS.splitToList(place);
      if (columns.size() != 2) {
        throw wrongCall("--place takes two columns, as in --place lon,lat");
      }
      analyzer = analyzer.place(columns.get(0), columns.get(1));
    }
    return analyzer;
  }

  private TableStatistics analyze(NamedTable table, Analyzer analyzer) {
    boolean watched = Boolean.getBoolean("rangefinder.terminal");
    PrintWriter terminal = watched ? err() : new PrintWriter(Writer.nullWriter());
    try (ProgressBar bar = new ProgressBar(terminal, table.toString())) {
      long total = table.asFile().map(FileTable::rowCount).orElse(0L) * statistics.passes();
      return analyzer.progress(rows -> bar.update(rows, total)).analyze(table.rows());
    }
  }

  private void report(NamedTable table, TableStatistics built) {
    String kinds =
        built.synopses().stream().map(synopsis -> describe(synopsis, built)).collect(joining(", "));
    out()
        .println(
            String.join(
                "\t",
                Texts.printable(table.toString()),
                built.rowCount() + " rows",
                kinds.isEmpty() ? "histograms" : Texts.printable(kinds),
                built.toBytes().length + " bytes"));
    out().flush();
    for (int i = 0; i < built.columns().size(); i++) {
      ColumnStatistics column = built.column(i);
      long setAside = Math.round(column.setAsideShare() * built.rowCount());
      if (setAside > 0) {
        warn(
            "%s.%s: %d of its values are EMPTY, NaN or infinite, and were set aside"
                .formatted(table, column.column().name(), setAside));
      }
    }
  }

  private static String describe(SynopsisInfo synopsis, TableStatistics table) {
    return synopsis.group().allColumns().stream()
        .map(column -> table.columns().get(column).name())
        .collect(joining(", ", synopsis.kind() + "(", ")"));
  }
}
