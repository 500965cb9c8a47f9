package dev.rangefinder.cli.internal.accuracy;

import dev.rangefinder.analysis.TableScans;
import dev.rangefinder.cli.internal.session.NamedTable;
import dev.rangefinder.cli.internal.session.Session;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.Estimate;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Rows;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** One family of generated queries on a table, with their exact counts and Calcite's guesses. */
public final class FilterWorkload {
  private record CountedFilter(Region region, double truth, double guess) {}

  private final String name;
  private final List<CountedFilter> queries = new ArrayList<>();

  private FilterWorkload(String name) {
    this.name = name;
  }

  /**
   * Returns the workloads that suit a table, of so many queries each.
   *
   * @param guesser a session without statistics
   */
  public static List<FilterWorkload> generate(
      NamedTable table, Session guesser, int size, long seed) throws SQLException {
    Rows rows = table.rows();
    List<FilterWorkload> workloads = new ArrayList<>();
    for (Map.Entry<String, List<GeneratedFilter>> family :
        new FilterGenerator(rows, seed).families(size).entrySet()) {
      FilterWorkload workload = new FilterWorkload(family.getKey());
      long[] truths = count(rows, family.getValue());
      for (int i = 0; i < truths.length; i++) {
        GeneratedFilter filter = family.getValue().get(i);
        double guess = guesser.estimate(filter.queryOf(table.path())).rows();
        workload.queries.add(new CountedFilter(filter.region(), (double) truths[i], guess));
      }
      workloads.add(workload);
    }
    return workloads;
  }

  /** Counts the rows of every filter in one pass. */
  static long[] count(Rows rows, List<GeneratedFilter> filters) {
    return TableScans.count(rows, filters.stream().map(GeneratedFilter::region).toList());
  }

  /** The family: {@code window}, {@code range} or {@code mixed}. */
  public String name() {
    return name;
  }

  /** Scores statistics. Where they cannot tell, Calcite's guess stands, as it would in a plan. */
  public QErrors errorsOf(TableStatistics statistics) {
    return errors(
        query -> statistics.estimate(query.region).map(Estimate::rows).orElse(query.guess));
  }

  /** Scores Calcite alone. */
  public QErrors errorsOfCalcite() {
    return errors(CountedFilter::guess);
  }

  private QErrors errors(ToDoubleFunction<CountedFilter> estimator) {
    return QErrors.of(
        queries.stream()
            .map(query -> QErrors.factor(estimator.applyAsDouble(query), query.truth))
            .toList());
  }
}
