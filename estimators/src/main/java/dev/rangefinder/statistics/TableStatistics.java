package dev.rangefinder.statistics;

import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.synopsis.Feedback;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.Place;
import java.util.List;
import java.util.Optional;

/**
 * All that is known of one table: each column's statistics, and the synopses over groups of them.
 * Immutable and thread-safe. Rangefinder alone implements this, and may add methods.
 */
public interface TableStatistics {
  /** The number of rows. */
  long rowCount();

  /** The columns that the table had when it was analysed. */
  List<Column> columns();

  /** The statistics of a column, by its ordinal. */
  ColumnStatistics column(int ordinal);

  /** The synopses. */
  List<SynopsisInfo> synopses();

  /** How many whole rows are stored, to run expressions and joins on. */
  int sampledRows();

  /** For people: the links to other tables, such as {@code (customer_id) = customers(id)}. */
  List<String> links();

  /** Returns how many rows lie in a region, or nothing if the statistics cannot tell. */
  Optional<Estimate> estimate(Region region);

  /**
   * Returns an equal region in the form in which the synopses see it: simplified, and with ranges
   * on a place's coordinates as windows.
   */
  Region rewrite(Region region);

  /** Returns where the rows lie at a place, if the statistics know. */
  Optional<PlaceMap> map(Place place);

  /** Returns statistics that have learnt from executed filters, within the same budget. */
  TableStatistics refine(List<Feedback> feedback);

  /** The stored form, which is no longer than the budget. */
  byte[] toBytes();

  /**
   * Describes one synopsis.
   *
   * @param kind the name of its kind
   * @param group the columns that it covers
   * @param bytes its stored size
   */
  record SynopsisInfo(String kind, ColumnGroup group, int bytes) {}
}
