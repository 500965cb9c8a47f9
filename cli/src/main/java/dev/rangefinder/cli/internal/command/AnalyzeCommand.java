package dev.rangefinder.cli.internal.command;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.cli.internal.output.DisplayText;
import dev.rangefinder.cli.internal.output.ProgressBar;
import dev.rangefinder.cli.internal.schema.FileTable;
import dev.rangefinder.cli.internal.session.NamedTable;
import dev.rangefinder.cli.internal.session.Session;
import dev.rangefinder.cli.internal.session.SqlErrors;
import dev.rangefinder.files.table.DataFileException;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.statistics.TableStatistics.SynopsisInfo;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.table.TableLink;
import java.io.PrintWriter;
import java.io.Writer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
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

  @Option(
      names = "--link",
      paramLabel = "A(X)=B(Y)",
      description = "A join on keys, beside those that are found. May be repeated.")
  private List<String> links = new ArrayList<>();

  @Option(names = "--alone", description = "Analyse each table by itself, without links.")
  private boolean isAlone;

  private final Map<List<String>, TableStatistics> analysed = new HashMap<>();

  @Override
  void run(Session session) {
    if (statistics.wantsNone()) {
      throw wrongCall("--synopsis none builds nothing");
    }
    Analyzer analyzer = withColumns(analyzer());
    List<NamedTable> tables =
        names.isEmpty() ? session.tables() : names.stream().map(session::table).distinct().toList();
    if (tables.isEmpty()) {
      throw new IllegalArgumentException("there are no tables; name files with --data");
    }
    if (!links.isEmpty() && tables.size() > (isAlone ? 1 : Session.MOST_TOGETHER)) {
      throw wrongCall(
          "--link needs its tables analysed together: name at most %d, without --alone"
              .formatted(Session.MOST_TOGETHER));
    }
    if (tables.size() > Session.MOST_TOGETHER && !isAlone) {
      warn(
          "tables are linked %d at a time, in the order given; name those that join in one call"
              .formatted(Session.MOST_TOGETHER));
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
    Predicate<NamedTable> succeedsAlone =
        table -> {
          try {
            store(List.of(table), analyzer, catalog);
            return true;
          } catch (DataFileException | IllegalArgumentException e) {
            failures.add(
                (e instanceof DataFileException ? "" : table + ": ") + SqlErrors.describe(e));
            causes.add(e);
            return false;
          }
        };
    for (List<NamedTable> batch : Lists.partition(tables, isAlone ? 1 : Session.MOST_TOGETHER)) {
      List<NamedTable> good = batch;
      if (!links.isEmpty()) {
        store(batch, analyzer, catalog);
      } else if (batch.size() == 1 || !succeeds(batch, analyzer, catalog)) {
        good = batch.stream().filter(succeedsAlone).toList();
        if (good.size() > 1) {
          store(good, analyzer, catalog);
        }
      }
      good.forEach(table -> report(table, requireNonNull(analysed.get(table.path()))));
    }
    if (!failures.isEmpty()) {
      RuntimeException all = new IllegalArgumentException(String.join("\n", failures));
      causes.forEach(all::addSuppressed);
      throw all;
    }
  }

  private boolean succeeds(List<NamedTable> tables, Analyzer analyzer, StatisticsCatalog catalog) {
    try {
      store(tables, analyzer, catalog);
      return true;
    } catch (DataFileException | IllegalArgumentException e) {
      return false;
    }
  }

  private Analyzer withColumns(Analyzer analyzer) {
    for (String link : links) {
      analyzer = analyzer.link(TableLink.parse(link));
    }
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

  private void store(List<NamedTable> tables, Analyzer analyzer, StatisticsCatalog catalog) {
    Map<List<String>, NamedTable> byName = Maps.uniqueIndex(tables, NamedTable::path);
    Map<List<String>, String> versions =
        Map.copyOf(Maps.transformValues(byName, NamedTable::version));
    PrintWriter terminal =
        Boolean.getBoolean("rangefinder.terminal") ? err() : new PrintWriter(Writer.nullWriter());
    boolean isOne = tables.size() == 1;
    try (ProgressBar bar =
        new ProgressBar(terminal, isOne ? tables.get(0).toString() : tables.size() + " tables")) {
      // How often linked tables are read depends on their links.
      long total =
          isOne && links.isEmpty()
              ? tables.get(0).asFile().map(FileTable::rowCount).orElse(0L) * statistics.passes()
              : 0;
      analysed.putAll(
          analyzer
              .progress(rows -> bar.update(rows, total))
              .analyzeTogether(Map.copyOf(Maps.transformValues(byName, NamedTable::rows))));
    }
    // Each table's file is written once, atomically, so Ctrl-C leaves the old statistics.
    versions.forEach(
        (name, version) ->
            catalog.put(
                new CatalogEntry(
                    name, requireNonNull(analysed.get(name)), Instant.now(), version)));
  }

  private void report(NamedTable table, TableStatistics built) {
    String kinds =
        built.synopses().stream().map(synopsis -> describe(synopsis, built)).collect(joining(", "));
    out()
        .println(
            String.join(
                "\t",
                DisplayText.printable(table.toString()),
                built.rowCount() + " rows",
                kinds.isEmpty() ? "histograms" : DisplayText.printable(kinds),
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
