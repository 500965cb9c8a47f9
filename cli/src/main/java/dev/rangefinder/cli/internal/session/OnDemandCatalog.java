package dev.rangefinder.cli.internal.session;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.table.Rows;
import dev.rangefinder.table.TableLink;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Analyses a table when the planner first asks for it, and again when its file has changed.
 *
 * <p>Stored statistics of a changed file are not replaced, since they may have been built with
 * other settings. Fresh ones stand in for them until the process ends.
 */
final class OnDemandCatalog implements StatisticsCatalog {
  private final StatisticsCatalog store;
  private final StatisticsCatalog standIns = StatisticsCatalog.inMemory();
  private final Function<List<String>, Optional<NamedTable>> tables;
  private final Set<List<String>> unanalyzable = new HashSet<>();
  private final Analyzer analyzer;
  private final Consumer<String> warnings;

  OnDemandCatalog(
      StatisticsCatalog store,
      Function<List<String>, Optional<NamedTable>> tables,
      Analyzer analyzer,
      Consumer<String> warnings) {
    this.store = store;
    this.tables = tables;
    this.analyzer = analyzer;
    this.warnings = warnings;
  }

  @Override
  public Optional<CatalogEntry> get(List<String> table) {
    return tables.apply(table).flatMap(this::currentEntry);
  }

  private synchronized Optional<CatalogEntry> currentEntry(NamedTable table) {
    return unanalyzable.contains(table.path())
        ? existingEntry(table)
        : existingEntry(table)
            .or(
                () -> {
                  analyze(List.of(table), List.of());
                  return existingEntry(table);
                });
  }

  /** Whether a table would be analysed if the planner asked for it. */
  synchronized boolean lacks(NamedTable table) {
    return !unanalyzable.contains(table.path()) && existingEntry(table).isEmpty();
  }

  /** Plans a table without statistics from now on, and says why. */
  synchronized void giveUp(NamedTable table, String reason) {
    if (unanalyzable.add(table.path())) {
      warnings.accept(reason + ", so " + table + " is planned without statistics");
    }
  }

  private Optional<CatalogEntry> existingEntry(NamedTable table) {
    return store
        .get(table.path())
        .filter(
            entry ->
                table
                    .asFile()
                    .map(file -> file.isDescribedBy(entry))
                    .orElse(entry.sourceTag().isEmpty()))
        .or(
            () ->
                standIns
                    .get(table.path())
                    .filter(entry -> entry.sourceTag().equals(table.version())));
  }

  /** Analyses some tables together, with links that statements use. */
  synchronized void analyze(Collection<NamedTable> wanted, List<TableLink> links) {
    Map<List<String>, Rows> rows = new LinkedHashMap<>();
    Map<List<String>, String> versions = new HashMap<>();
    for (NamedTable table : wanted) {
      versions.put(table.path(), table.version());
      Rows own = table.rows();
      if (own.columns().size() <= Analyzer.MAX_COLUMNS) {
        rows.put(table.path(), own);
      } else if (unanalyzable.add(table.path())) {
        warnings.accept(
            "%s has more than %d columns, so it is planned without statistics"
                .formatted(table, Analyzer.MAX_COLUMNS));
      }
    }
    analyzer
        .linkIfPossible(links)
        .analyzeTogether(rows)
        .forEach(
            (name, built) ->
                keep(
                    new CatalogEntry(
                        name, built, Instant.now(), requireNonNull(versions.get(name)))));
  }

  private void keep(CatalogEntry entry) {
    boolean hasChanged = store.get(entry.table()).isPresent();
    if (hasChanged) {
      warnings.accept(
          String.join(".", entry.table())
              + " has changed since it was analysed, so it is analysed again for this run."
              + " Run 'rangefinder analyze' to store the result");
    }
    try {
      (hasChanged ? standIns : store).put(entry);
    } catch (UncheckedIOException e) {
      warnings.accept(e.getMessage() + "; they last for this run only");
      standIns.put(entry);
    }
  }

  @Override
  public void put(CatalogEntry entry) {
    String version =
        entry.sourceTag().isEmpty()
            ? tables.apply(entry.table()).map(NamedTable::version).orElse("")
            : entry.sourceTag();
    store.put(new CatalogEntry(entry.table(), entry.statistics(), entry.analyzedAt(), version));
  }

  @Override
  public boolean replace(CatalogEntry expected, CatalogEntry next) {
    return standIns.replace(expected, next) || store.replace(expected, next);
  }

  @Override
  public boolean remove(List<String> table) {
    standIns.remove(table);
    return store.remove(table);
  }

  @Override
  public List<CatalogEntry> entries() {
    return store.entries();
  }
}
