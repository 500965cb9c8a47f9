package dev.rangefinder.calcite.host;

import dev.rangefinder.table.Rows;
import java.util.List;
import org.apache.calcite.avatica.util.Casing;

/** An engine's tables, by the names that its users type. */
public interface HostTables {
  /** What the engine does to a name that is not in quotes. */
  Casing unquotedCasing();

  /** Returns the name under which a table's statistics are kept. The table need not exist. */
  List<String> statisticsName(List<String> typed);

  /**
   * Returns a table's rows, without its virtual columns.
   *
   * @throws IllegalArgumentException if there is no such table
   */
  Rows rows(List<String> typed);
}
