package dev.rangefinder.catalog;

import dev.rangefinder.statistics.TableStatistics;
import java.time.Instant;
import java.util.List;

/**
 * One version of a table's statistics.
 *
 * @param table the table's qualified name, schemas first
 * @param statistics the statistics
 * @param analyzedAt when the table was read
 * @param sourceTag any short text by which the writer can tell later that the data has changed,
 *     such as a file's size and time; empty if there is none
 */
public record CatalogEntry(
    List<String> table, TableStatistics statistics, Instant analyzedAt, String sourceTag) {
  /** Copies the name. */
  public CatalogEntry {
    table = List.copyOf(table);
  }
}
