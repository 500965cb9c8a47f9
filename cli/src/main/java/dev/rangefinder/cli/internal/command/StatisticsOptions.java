package dev.rangefinder.cli.internal.command;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.catalog.StatisticsCatalog;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how statistics are built and where they are kept. */
final class StatisticsOptions {
  private static final String NONE = "none";

  @Option(
      names = "--stats",
      paramLabel = "DIR",
      description = "Where statistics are kept. Those found there are used as they are.")
  private @Nullable Path folder;

  @Option(
      names = "--budget",
      paramLabel = "SIZE",
      description = "The bytes for each table's statistics. The default is 256k.")
  private @Nullable String budget;

  @Option(
      names = "--synopsis",
      paramLabel = "NAME",
      completionCandidates = KindNames.class,
      description =
          "The kind of synopsis: ${COMPLETION-CANDIDATES}. The default is auto;"
              + " none leaves Calcite's guesses.")
  private @Nullable String kind;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "A setting of that kind. May be repeated.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(names = "--seed", paramLabel = "N", description = "The seed of random choices.")
  private @Nullable Long seed;

  @Option(
      names = "--sample",
      paramLabel = "ROWS",
      description = "Read each table once, and build from a sample of this size.")
  private @Nullable Integer sampleRows;

  @Option(
      names = "--omit",
      paramLabel = "COLUMN",
      split = ",",
      description = "Leave columns out of the rows that statistics store.")
  private List<String> omitted = new ArrayList<>();

  @Option(
      names = "--no-row-sample",
      description = "Store no rows. Expressions are then guessed, and tables have no links.")
  private boolean keepsNoRows;

  boolean wantsNone() {
    return NONE.equalsIgnoreCase(kind);
  }

  boolean areKept() {
    return folder != null;
  }

  /** The columns to leave out, which a table that is analysed by itself need not have. */
  List<String> omitted() {
    return omitted.stream().map(String::strip).toList();
  }

  /** How many times an analysis reads a table. */
  int passes() {
    return sampleRows == null ? 2 : 1;
  }

  StatisticsCatalog store() {
    return folder == null ? StatisticsCatalog.inMemory() : StatisticsCatalog.inFolder(folder);
  }

  /** Returns the analyzer, or throws {@link IllegalArgumentException} for a wrong option. */
  Analyzer analyzer() {
    Analyzer analyzer = Analyzer.create().rowSample(!keepsNoRows);
    for (String column : omitted()) {
      analyzer = analyzer.omitIfPresent(column);
    }
    if (budget != null) {
      analyzer = analyzer.budget(Analyzer.parseBudget(budget));
    }
    if (kind != null && !wantsNone()) {
      analyzer = analyzer.kind(kind);
    }
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      analyzer = analyzer.setting(setting.getKey(), setting.getValue());
    }
    if (seed != null) {
      analyzer = analyzer.seed(seed);
    }
    return sampleRows == null ? analyzer : analyzer.sampleRows(sampleRows);
  }

  /** The kinds on the class path, for the help text. */
  static final class KindNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Stream.concat(Analyzer.kindNames().stream(), Stream.of(NONE)).iterator();
    }
  }
}
