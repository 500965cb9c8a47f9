package dev.rangefinder.internal.build;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.Comparators;
import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.Lists;
import dev.rangefinder.internal.link.LinkedTable;
import dev.rangefinder.internal.link.Linker;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.survey.Passes;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.Rows;
import dev.rangefinder.table.TableLink;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One analysis of several tables. Each is read for a small sample, then perhaps to check which
 * columns refer to it and to fetch the rows that they refer to, and then as if it were alone.
 */
public final class LinkedAnalysis {
  private final Map<List<String>, Rows> tables;
  private final List<List<String>> names;
  private final AnalysisOptions options;
  private final List<Analysis> analyses = new ArrayList<>();
  private final List<List<Linker.Side>> given = new ArrayList<>();

  /**
   * Checks the options and the named links, so that a wrong one is refused before any row is read.
   */
  public LinkedAnalysis(Map<List<String>, ? extends Rows> tables, AnalysisOptions options) {
    // The order in which tables are given must not change their statistics.
    this.tables =
        ImmutableSortedMap.copyOf(
            tables, Comparators.lexicographical(Comparator.<String>naturalOrder()));
    this.names = List.copyOf(this.tables.keySet());
    this.options = options;
    for (String omitted : options.omitted()) {
      checkArgument(
          tables.size() == 1 || AnalysisOptions.anyHasColumn(tables.values(), omitted),
          "none of the tables has a column named '%s'",
          omitted);
    }
    this.tables.forEach(
        (name, rows) ->
            analyses.add(
                forTable(
                    name,
                    () ->
                        new Analysis(
                            rows.columns(),
                            tables.size() == 1 ? options : options.omittingOnly(rows)))));
    checkArgument(
        options.links().isEmpty() || makesLinks(),
        "a link needs a row sample, and cannot be made when a table is read only once");
    options.links().forEach(key -> given.add(resolve(key)));
    Stream.concat(
            this.tables.values().stream().flatMap(rows -> rows.foreignKeys().stream()),
            options.possibleLinks().stream())
        .filter(
            key ->
                exists(key.table(), key.columns()) && exists(key.otherTable(), key.otherColumns()))
        .forEach(key -> given.add(resolve(key)));
  }

  private boolean exists(List<String> table, List<String> columns) {
    List<List<String>> found = matches(table);
    return found.size() == 1
        && Lists.transform(requireNonNull(tables.get(found.get(0))).columns(), Column::name)
            .containsAll(columns);
  }

  private boolean makesLinks() {
    return options.keepsRows() && options.sampleRows() == 0;
  }

  private <T> T forTable(List<String> name, Supplier<T> work) {
    try {
      return work.get();
    } catch (IllegalArgumentException e) {
      throw tables.size() == 1 || e.getClass() != IllegalArgumentException.class
          ? e
          : new IllegalArgumentException(String.join(".", name) + ": " + e.getMessage(), e);
    }
  }

  private List<Linker.Side> resolve(TableLink key) {
    return List.of(
        side(key, key.table(), key.columns()), side(key, key.otherTable(), key.otherColumns()));
  }

  private Linker.Side side(TableLink key, List<String> table, List<String> columns) {
    List<List<String>> found = matches(table);
    checkArgument(
        found.size() == 1,
        "the link %s needs one table %s, and those analysed are %s",
        key,
        String.join(".", table),
        names.stream().map(name -> String.join(".", name)).collect(joining(", ")));
    List<Column> all = requireNonNull(tables.get(found.get(0))).columns();
    return new Linker.Side(
        names.indexOf(found.get(0)),
        forTable(
            found.get(0),
            () -> columns.stream().map(column -> ColumnGrouper.ordinal(all, column)).toList()));
  }

  /** The table of exactly a name, or else those whose names end so, in any case. */
  private List<List<String>> matches(List<String> table) {
    return names.contains(table)
        ? List.of(table)
        : names.stream()
            .filter(
                name ->
                    name.size() >= table.size()
                        && String.join(".", name.subList(name.size() - table.size(), name.size()))
                            .equalsIgnoreCase(String.join(".", table)))
            .toList();
  }

  /** Reads the tables and returns their statistics. */
  public Map<List<String>, TableSummary> run(Function<Rows, Passes> reading) {
    List<Passes> passes = tables.values().stream().map(reading).toList();
    Map<List<String>, TableSummary> statistics = new LinkedHashMap<>();
    if (!makesLinks() || (names.size() == 1 && given.isEmpty())) {
      forEach(i -> statistics.put(names.get(i), analyses.get(i).run(passes.get(i))));
      return statistics;
    }
    List<LinkedTable> linked = new ArrayList<>();
    forEach(i -> linked.add(analyses.get(i).glance(names.get(i), passes.get(i))));
    new Linker(linked).link(given, options.budget());
    List<SummaryDraft> drafts = new ArrayList<>();
    forEach(i -> drafts.add(analyses.get(i).draft(passes.get(i), linked.get(i))));
    forEach(i -> statistics.put(names.get(i), drafts.get(i).finish()));
    return statistics;
  }

  private void forEach(IntFunction<@Nullable Object> step) {
    IntStream.range(0, names.size())
        .forEach(i -> forTable(names.get(i), () -> Optional.ofNullable(step.apply(i))));
  }
}
