package dev.rangefinder.synopsis;

import dev.rangefinder.table.Column;
import java.util.List;

/**
 * A kind of synopsis, found by name through {@link java.util.ServiceLoader}. Implementations are
 * stateless and have a public constructor without arguments.
 */
public interface SynopsisKind {
  /** The name by which users choose this kind and stored statistics refer to it, in lower case. */
  String name();

  /** Completes "this kind covers ...", for the message to a user who names other columns. */
  String covers();

  /** The settings that users may give. */
  default List<Setting<?>> settings() {
    return List.of();
  }

  /**
   * Divides the offered columns into groups, each of which gets one synopsis of this kind. Columns
   * that are left out keep their histograms alone.
   *
   * @param table all the table's columns, for their types
   */
  List<ColumnGroup> choose(ColumnGroup offered, List<Column> table);

  /**
   * Whether one synopsis can cover a group that a user declares, although {@link #choose} would
   * divide it.
   */
  default boolean canCover(ColumnGroup group, List<Column> table) {
    return false;
  }

  /**
   * Starts a synopsis of one group.
   *
   * @throws IllegalArgumentException if the settings or the budget cannot work; the message says
   *     what would
   */
  SynopsisBuilder builder(BuildContext context);

  /**
   * Reads what {@link Synopsis#toBytes} wrote. The bytes may be damaged, so no length in them is
   * trusted.
   *
   * @throws IllegalArgumentException if the bytes are not a synopsis of this kind
   */
  Synopsis read(byte[] bytes, SynopsisContext context);
}
