package dev.rangefinder.catalog;

import dev.rangefinder.statistics.TableStatistics;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Keeps the statistics of tables. Implementations are thread-safe. */
public interface StatisticsCatalog {
  /** Returns an empty catalog that lasts as long as the process. */
  static StatisticsCatalog inMemory() {
    return new MemoryCatalog();
  }

  /**
   * Returns a catalog with a file for each table in a folder, which the first write creates.
   * Processes may share the folder.
   *
   * <p>A write that fails throws {@link java.io.UncheckedIOException} and leaves the old
   * statistics. A file that cannot be used is logged once and counts as absent.
   *
   * @throws IllegalArgumentException if the path is that of something other than a folder
   */
  static StatisticsCatalog inFolder(Path folder) {
    return new FolderCatalog(folder);
  }

  /** Returns a table's present statistics. The planner calls this for every statement. */
  Optional<CatalogEntry> get(List<String> table);

  /** Stores statistics in place of any that the table had. */
  void put(CatalogEntry entry);

  /** Stores statistics that were collected just now. */
  default void put(List<String> table, TableStatistics statistics) {
    put(new CatalogEntry(table, statistics, Instant.now(), ""));
  }

  /**
   * Stores {@code next} only if the table's statistics are still {@code expected}, so that feedback
   * never undoes a newer analysis. Returns whether it did.
   */
  boolean replace(CatalogEntry expected, CatalogEntry next);

  /** Drops a table's statistics, and returns whether it had any. */
  boolean remove(List<String> table);

  /** The statistics of every table. */
  List<CatalogEntry> entries();
}
