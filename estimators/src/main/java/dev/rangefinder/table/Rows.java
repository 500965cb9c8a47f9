package dev.rangefinder.table;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A table that can be read more than once. A row is an array with one value for each column, of the
 * class that its {@link ColumnType} names, or null.
 */
public interface Rows {
  /** Wraps rows that are already in memory. */
  static Rows of(List<Column> columns, List<@Nullable Object[]> rows) {
    return new ListRows(List.copyOf(columns), rows);
  }

  /** The table's columns, in the order of a row's values. */
  List<Column> columns();

  /** The number of disjoint parts, which threads may read at the same time. */
  default int parts() {
    return 1;
  }

  /**
   * Passes every row of one part to {@code sink}, in the same order each time. The array may be
   * reused for the next row.
   */
  void scan(int part, Consumer<@Nullable Object[]> sink);

  /**
   * The foreign keys that the table declares. Those to tables that are analysed with it become
   * links.
   */
  default List<TableLink> foreignKeys() {
    return List.of();
  }
}
