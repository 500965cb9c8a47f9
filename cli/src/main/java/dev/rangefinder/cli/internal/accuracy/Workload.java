package dev.rangefinder.cli.internal.accuracy;

import dev.rangefinder.cli.internal.session.NamedTable;
import dev.rangefinder.cli.internal.session.Session;
import dev.rangefinder.internal.region.RegionMatcher;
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
public final class Workload {
  private record Query(Region region, double truth, double guess) {}

  private final String name;
  private final List<Query> queries = new ArrayList<>();

  private Workload(String name) {
    this.name = name;
  }

  /**
   * Returns the workloads that suit a table, of so many queries each.
   *
   * @param guesser a session without statistics
   */
  public static List<Workload> generate(NamedTable table, Session guesser, int size, long seed)
      throws SQLException {
    Rows rows = table.rows();
    List<Workload> workloads = new ArrayList<>();
    for (Map.Entry<String, List<Filter>> family :
        new FilterGenerator(rows, seed).families(size).entrySet()) {
      Workload workload = new Workload(family.getKey());
      long[] truths = count(rows, family.getValue());
      for (int i = 0; i < truths.length; i++) {
        Filter filter = family.getValue().get(i);
        double guess = guesser.estimate(filter.queryOf(table.path())).rows();
        workload.queries.add(new Query(filter.region(), (double) truths[i], guess));
      }
      workloads.add(workload);
    }
    return workloads;
  }

  /** Counts the rows of every filter in one pass. */
  static long[] count(Rows rows, List<Filter> filters) {
    var matchers = filters.stream().map(filter -> RegionMatcher.of(filter.region())).toList();
    long[] counts = new long[filters.size()];
    for (int part = 0; part < rows.parts(); part++) {
      rows.scan(
          part,
          row -> {
            for (int i = 0; i < counts.length; i++) {
              counts[i] += matchers.get(i).test(row) ? 1 : 0;
            }
          });
    }
    return counts;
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
    return errors(Query::guess);
  }

  private QErrors errors(ToDoubleFunction<Query> estimator) {
    return QErrors.of(
        queries.stream()
            .map(query -> QErrors.factor(estimator.applyAsDouble(query), query.truth))
            .toList());
  }
}
