package dev.rangefinder.calcite.internal.term;

import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.statistics.TableStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A table of a plan, with the statistics that the plan sees.
 *
 * @param entry its entry in the catalog
 * @param presentRows its present number of rows, if it tells
 * @param formulas for a view, the column that each formula gives; nothing for a table
 */
public record AnalyzedTable(
    CatalogEntry entry, OptionalDouble presentRows, Optional<Map<Term, Integer>> formulas) {
  /** A table that is no view. */
  public AnalyzedTable(CatalogEntry entry, OptionalDouble presentRows) {
    this(entry, presentRows, Optional.empty());
  }

  /** Its qualified name. */
  public List<String> name() {
    return entry.table();
  }

  /** Its statistics. */
  public TableStatistics statistics() {
    return entry.statistics();
  }

  /** Its present rows for each that the statistics know of; infinite if they know of none. */
  public double growth() {
    double known = (double) statistics().rowCount();
    double present = presentRows.orElse(known);
    return present == known ? 1 : present / known;
  }
}
