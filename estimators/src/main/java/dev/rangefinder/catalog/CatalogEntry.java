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

  /**
   * Reads what {@link #toBytes} gave, in this release or an earlier one.
   *
   * @throws IllegalArgumentException if the bytes are damaged, or of a newer release
   */
  public static CatalogEntry fromBytes(byte[] bytes) {
    return StatisticsFile.read(bytes);
  }

  /** Returns what the entry's file would hold, for a catalog that keeps it elsewhere. */
  public byte[] toBytes() {
    return StatisticsFile.write(this);
  }
}
