package dev.rangefinder.cli.internal.session;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.internal.summary.SummaryCodec;
import dev.rangefinder.table.Rows;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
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
  private final Set<List<String>> tooWide = new HashSet<>();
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
    String version = table.version();
    Optional<CatalogEntry> stored = store.get(table.path());
    // Statistics from elsewhere, such as Spark, do not know the file.
    return stored
        .filter(entry -> entry.sourceTag().isEmpty() || entry.sourceTag().equals(version))
        .or(() -> standIns.get(table.path()).filter(entry -> entry.sourceTag().equals(version)))
        .or(() -> analyze(table, stored.isPresent()));
  }

  private Optional<CatalogEntry> analyze(NamedTable table, boolean hasChanged) {
    String version = table.version();
    Rows rows = table.rows();
    if (rows.columns().size() > SummaryCodec.MAX_COLUMNS) {
      if (tooWide.add(table.path())) {
        warnings.accept(
            "%s has more than %d columns, so it is planned without statistics"
                .formatted(table, SummaryCodec.MAX_COLUMNS));
      }
      return Optional.empty();
    }
    if (hasChanged) {
      warnings.accept(
          table
              + " has changed since it was analysed, so it is analysed again for this run."
              + " Run 'rangefinder analyze' to store the result");
    }
    CatalogEntry entry =
        new CatalogEntry(table.path(), analyzer.analyze(rows), Instant.now(), version);
    try {
      (hasChanged ? standIns : store).put(entry);
    } catch (UncheckedIOException e) {
      warnings.accept(e.getMessage() + "; they last for this run only");
      standIns.put(entry);
    }
    return Optional.of(entry);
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
