package dev.rangefinder.calcite.internal.sql;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.host.HostTables;
import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Rows;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.config.CalciteConnectionProperty;

/**
 * Runs the driver's statements about statistics on an engine's tables.
 *
 * @param catalog where the statistics are kept
 * @param tables the engine's tables
 */
public record HostStatements(StatisticsCatalog catalog, HostTables tables) {
  /** Runs a statement, and returns the entries that it stored or dropped. */
  public List<CatalogEntry> execute(String statement) {
    CalciteConnectionConfig config =
        CalciteConnectionConfig.DEFAULT.set(
            CalciteConnectionProperty.UNQUOTED_CASING, tables.unquotedCasing().name());
    Command command = Command.parse(statement, config, Analyzer.create()).orElse(null);
    if (command instanceof Command.Analyze analyze) {
      return analyze(analyze);
    } else if (command instanceof Command.DropStatistics drop) {
      return drop(drop);
    }
    throw new IllegalArgumentException(
        "expected ANALYZE TABLE or DROP STATISTICS, but found '" + statement + "'");
  }

  private List<CatalogEntry> analyze(Command.Analyze command) {
    Map<List<String>, Rows> rows = new LinkedHashMap<>();
    command.tables().forEach(table -> rows.put(tables.statisticsName(table), tables.rows(table)));
    Map<List<String>, TableStatistics> built = command.analyzer().analyzeTogether(rows);
    List<CatalogEntry> entries =
        rows.keySet().stream()
            .map(name -> new CatalogEntry(name, requireNonNull(built.get(name)), Instant.now(), ""))
            .toList();
    putAll(entries);
    return entries;
  }

  /** A catalog may refuse an entry, and those before it are then taken back. */
  private void putAll(List<CatalogEntry> entries) {
    Map<List<String>, Optional<CatalogEntry>> replaced = new LinkedHashMap<>();
    try {
      for (CatalogEntry entry : entries) {
        Optional<CatalogEntry> old = catalog.get(entry.table());
        catalog.put(entry);
        replaced.put(entry.table(), old);
      }
    } catch (RuntimeException refusal) {
      try {
        replaced.forEach(
            (table, old) -> old.ifPresentOrElse(catalog::put, () -> catalog.remove(table)));
      } catch (RuntimeException e) {
        refusal.addSuppressed(e);
      }
      throw refusal;
    }
  }

  private List<CatalogEntry> drop(Command.DropStatistics command) {
    List<String> name = tables.statisticsName(command.table());
    Optional<CatalogEntry> dropped = catalog.get(name);
    checkArgument(
        catalog.remove(name) || command.mayBeAbsent(),
        "%s has no statistics",
        String.join(".", command.table()));
    return dropped.stream().toList();
  }
}
