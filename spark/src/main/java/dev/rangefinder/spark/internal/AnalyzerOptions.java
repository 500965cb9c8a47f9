package dev.rangefinder.spark.internal;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.table.Rows;
import dev.rangefinder.table.TableLink;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The job's options that configure an {@link Analyzer}, named as on the command line. */
public final class AnalyzerOptions {
  @Option(
      names = "--budget",
      paramLabel = "SIZE",
      description = "Bytes to store. The default is 256k.")
  private @Nullable String budget;

  @Option(names = "--synopsis", paramLabel = "NAME", description = "The kind. The default is auto.")
  private @Nullable String kind;

  @Option(names = "--set", paramLabel = "NAME=VALUE", description = "A setting of that kind.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--group",
      paramLabel = "COLUMN,...",
      description = "Columns that share a synopsis.")
  private List<String> groups = new ArrayList<>();

  @Option(
      names = "--place",
      paramLabel = "X,Y",
      description = "Two numeric columns that are a point.")
  private List<String> places = new ArrayList<>();

  @Option(names = "--seed", paramLabel = "N", description = "The seed of random choices.")
  private @Nullable Long seed;

  @Option(
      names = "--sample",
      paramLabel = "ROWS",
      description = "Build from a sample of this size, in one pass.")
  private @Nullable Integer sampleRows;

  @Option(
      names = "--link",
      paramLabel = "A(X)=B(Y)",
      description = "A join on keys, beside those that are found.")
  private List<String> links = new ArrayList<>();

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

  /** Returns the analyzer, or throws {@link IllegalArgumentException} for a wrong option. */
  public Analyzer analyzer() {
    Analyzer analyzer = Analyzer.create().rowSample(!keepsNoRows);
    analyzer = budget == null ? analyzer : analyzer.budget(Analyzer.parseBudget(budget));
    analyzer = kind == null ? analyzer : analyzer.kind(kind);
    analyzer = seed == null ? analyzer : analyzer.seed(seed);
    analyzer = sampleRows == null ? analyzer : analyzer.sampleRows(sampleRows);
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      analyzer = analyzer.setting(setting.getKey(), setting.getValue());
    }
    for (String column : omitted) {
      analyzer = analyzer.omitIfPresent(column.strip());
    }
    for (String link : links) {
      analyzer = analyzer.link(TableLink.parse(link));
    }
    for (String group : groups) {
      analyzer = analyzer.group(names(group));
    }
    for (String place : places) {
      List<String> columns = names(place);
      checkArgument(columns.size() == 2, "--place takes two columns, as in --place lon,lat");
      analyzer = analyzer.place(columns.get(0), columns.get(1));
    }
    return analyzer;
  }

  private static List<String> names(String list) {
    return List.of(list.strip().split("\\s*,\\s*"));
  }

  /** Refuses to omit a column that none of the tables has, since a slip would store its values. */
  public void checkOmitted(List<Rows> tables) {
    for (String name : omitted) {
      checkArgument(
          tables.stream()
              .flatMap(rows -> rows.columns().stream())
              .anyMatch(column -> column.name().equalsIgnoreCase(name.strip())),
          "none of the tables has a column named '%s'",
          name);
    }
  }
}
