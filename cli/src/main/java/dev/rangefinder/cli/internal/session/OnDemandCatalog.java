package dev.rangefinder.cli.internal.session;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.catalog.StatisticsCatalog;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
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
    return tables.apply(table).map(this::currentEntry);
  }

  private synchronized CatalogEntry currentEntry(NamedTable table) {
    String version = table.version();
    Optional<CatalogEntry> stored = store.get(table.path());
    if (stored.isEmpty()) {
      return analyzeInto(store, table);
    }
    // Statistics from elsewhere, such as Spark, do not know the file.
    if (stored.get().sourceTag().isEmpty() || stored.get().sourceTag().equals(version)) {
      return stored.get();
    }
    return standIns
        .get(table.path())
        .filter(entry -> entry.sourceTag().equals(version))
        .orElseGet(
            () -> {
              warnings.accept(
                  table
                      + " has changed since it was analysed, so it is analysed again for this run."
                      + " Run 'rangefinder analyze' to store the result");
              return analyzeInto(standIns, table);
            });
  }

  private CatalogEntry analyzeInto(StatisticsCatalog catalog, NamedTable table) {
    String version = table.version();
    CatalogEntry entry =
        new CatalogEntry(table.path(), analyzer.analyze(table.rows()), Instant.now(), version);
    catalog.put(entry);
    return entry;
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
