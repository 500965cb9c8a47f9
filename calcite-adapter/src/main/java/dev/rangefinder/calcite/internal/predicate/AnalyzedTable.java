package dev.rangefinder.calcite.internal.predicate;

import dev.rangefinder.statistics.TableStatistics;
import java.util.List;

/**
 * A table of a plan, with the statistics that the plan sees.
 *
 * @param name its qualified name
 * @param statistics its statistics
 * @param growth its present number of rows over the number that was analysed
 */
public record AnalyzedTable(List<String> name, TableStatistics statistics, double growth) {}
