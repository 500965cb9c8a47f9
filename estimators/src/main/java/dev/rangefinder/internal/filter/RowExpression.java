package dev.rangefinder.internal.filter;

import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A value that a query computes from one row of each of some numbered tables. Rows hold the values
 * of a row sample. Equal expressions must be equal objects, since they are the keys of caches.
 */
public interface RowExpression {
  /** The columns that it reads. */
  Set<TableColumn> columns();

  /** Its value, which is null for NULL and where it cannot be computed. */
  @Nullable Object valueIn(@Nullable Object[][] rows);

  /**
   * For a condition, a number that changes steadily with the rows and is 0 where its truth changes,
   * such as the difference of a comparison's sides. It is NaN if there is none.
   */
  default double marginIn(@Nullable Object[][] rows) {
    return Double.NaN;
  }

  /** The same expression over tables that are numbered anew. */
  RowExpression renumber(IntUnaryOperator tables);

  /** Whether it is true. */
  default boolean holdsIn(@Nullable Object[][] rows) {
    return valueIn(rows) instanceof Boolean truth && truth;
  }

  /** The tables that it reads, ascending. */
  default List<Integer> tables() {
    return columns().stream().map(TableColumn::table).distinct().sorted().toList();
  }

  /** The ordinals of the columns that it reads of one table, ascending. */
  default List<Integer> columnsOf(int table) {
    return columns().stream()
        .filter(read -> read.table() == table)
        .map(TableColumn::column)
        .sorted()
        .toList();
  }
}
