package dev.rangefinder.calcite.explain;

import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.TableStatistics;
import java.util.List;

/** An analysed table of a plan, and the conditions that its rows meet before any join. */
public interface TableFilter {
  /** The table's qualified name. */
  List<String> table();

  /** The statistics that the plan saw. */
  TableStatistics statistics();

  /** The conditions, as statistics read them. */
  Region region();

  /** The table's present rows for each row of its statistics. Estimates are scaled by it. */
  double growth();
}
