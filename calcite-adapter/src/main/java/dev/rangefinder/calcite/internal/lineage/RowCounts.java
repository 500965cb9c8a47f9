package dev.rangefinder.calcite.internal.lineage;

import dev.rangefinder.calcite.internal.predicate.AnalyzedTable;
import dev.rangefinder.calcite.internal.predicate.Condition;
import dev.rangefinder.internal.join.JoinEstimator;
import dev.rangefinder.internal.join.JoinGraph;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.Estimate;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Counts selections. The join graph is estimated as a whole; each remaining condition is taken to
 * be independent of the others, given the graph. Methods may throw {@link Unanswered}.
 */
public final class RowCounts {
  private static final double LEAST_ROWS = 1e-9;

  private final JoinEstimator joins;

  /** Counts with an estimator, whose cache may be shared. */
  public RowCounts(JoinEstimator joins) {
    this.joins = joins;
  }

  /** The size of a selection, at its tables' present sizes. */
  Estimate of(Selection selection) {
    if (selection.rest().contains(Condition.of(false))) {
      return new Estimate(0, "condition");
    }
    Estimate graph = withFeedback(selection, atPresentSize(selection));
    return new Estimate(
        graph.rows() * restShare(selection, selection.rest()), source(selection, graph));
  }

  /** The graph's source, and those of the filters under the remaining conditions, as in an OR. */
  private String source(Selection selection, Estimate graph) {
    Set<String> sources = new LinkedHashSet<>(List.of(graph.source()));
    for (Condition part : selection.rest().stream().flatMap(Condition::flatten).toList()) {
      if (part instanceof Condition.Local local && local.table() >= 0) {
        sources.add(estimate(selection.tables().get(local.table()), local.region()).source());
      }
    }
    return String.join(" + ", sources);
  }

  private Estimate atPresentSize(Selection selection) {
    Estimate analysed = estimate(selection.graph());
    double rows = analysed.rows();
    for (AnalyzedTable table : selection.tables()) {
      rows = Math.min(rows * table.growth(), Double.MAX_VALUE);
    }
    return new Estimate(rows, analysed.source());
  }

  /** A join that has run has its true size. Any other is corrected by its pairs that have. */
  private Estimate withFeedback(Selection selection, Estimate estimate) {
    if (!JoinSizes.mayBeKnown(selection)) {
      return estimate;
    }
    OptionalDouble known = JoinSizes.known(selection);
    double rows = estimate.rows();
    for (Selection pair : JoinSizes.pairs(selection)) {
      OptionalDouble size = JoinSizes.known(pair);
      if (size.isPresent() && rows > 0) {
        rows *= size.getAsDouble() / Math.max(atPresentSize(pair).rows(), LEAST_ROWS);
      }
    }
    return known.isEmpty() && rows == estimate.rows()
        ? estimate
        : new Estimate(known.orElse(rows), estimate.source() + " + feedback");
  }

  /** The share of the rows of a selection's graph that meet a condition. */
  double share(Selection selection, Condition condition) {
    if (condition instanceof Condition.Chance chance) {
      return chance.share();
    } else if (condition instanceof Condition.Ordered) {
      return 0.5;
    } else if (condition instanceof Condition.Not not) {
      return 1 - share(selection, not.part());
    } else if (condition instanceof Condition.Any any) {
      double none = 1;
      for (Condition part : any.parts()) {
        none *= 1 - share(selection, part);
      }
      return 1 - none;
    } else if (condition instanceof Condition.Either either) {
      return Math.min(1, either.parts().stream().mapToDouble(part -> share(selection, part)).sum());
    } else if (condition instanceof Condition.Inequality inequality) {
      return share(selection, inequality.guess());
    } else if (condition instanceof Condition.Transformed test) {
      JoinGraph.Input input = selection.graph().inputs().get(test.table());
      return joins
          .transformedShare(input, test.operand(), test.bound(), test.region())
          .orElseThrow(Unanswered::new);
    } else if (condition instanceof Condition.Exists exists) {
      return existsShare(selection, exists);
    }
    Selection narrowed = selection.withRest(List.of()).and(condition);
    return ratio(rows(narrowed.graph()), rows(selection.graph()))
        * restShare(narrowed, narrowed.rest());
  }

  /** How many of the analysed rows of one table are in some combination of a selection's graph. */
  double survivors(Selection selection, int table) {
    double passing = rows(selection.tables().get(table), selection.filters().get(table));
    return selection.edges().isEmpty()
        ? passing
        : passing * joins.matchedShare(selection.graph(), Set.of(table)).orElse(1);
  }

  /** How many analysed rows lie in a region. */
  double rows(AnalyzedTable table, Region region) {
    return estimate(table, region).rows();
  }

  private Estimate estimate(AnalyzedTable table, Region region) {
    return estimate(
        new JoinGraph(List.of(new JoinGraph.Input(table.statistics(), region)), List.of()));
  }

  private double restShare(Selection selection, List<Condition> conditions) {
    double share = 1;
    for (Condition condition : conditions) {
      share *= share(selection, condition);
    }
    return share;
  }

  private double existsShare(Selection selection, Condition.Exists exists) {
    int size = selection.tables().size();
    Selection joined =
        selection
            .withRest(List.of())
            .times(Selection.of(exists.tables()))
            .and(exists.condition().renumber(table -> table < 0 ? size - table - 1 : table));
    double candidates = rows(joined.graph(size));
    double eligible = ratio(candidates, rows(selection.graph()));
    double passing = restShare(joined, joined.rest());
    if (exists.tables().isEmpty()) {
      return eligible * Math.min(1, exists.copies() * passing);
    }
    double pairs = rows(joined.graph());
    if (pairs == 0 || eligible == 0) {
      return 0;
    }
    double matched = size == 0 ? Math.min(1, pairs) : matchedShare(joined.graph(), size);
    // A row is kept if the remaining conditions spare any one of its partners.
    double partners = Math.max(1, exists.copies() * pairs / (candidates * matched));
    return matched == 0 ? 0 : eligible * matched * (1 - Math.pow(1 - passing, partners));
  }

  private double matchedShare(JoinGraph graph, int size) {
    Set<Integer> kept = IntStream.range(0, size).boxed().collect(Collectors.toSet());
    return joins.matchedShare(graph, kept).orElseThrow(Unanswered::new);
  }

  private double rows(JoinGraph graph) {
    return estimate(graph).rows();
  }

  private Estimate estimate(JoinGraph graph) {
    return graph.inputs().isEmpty()
        ? new Estimate(1, Lineage.STOCK)
        : joins.estimate(graph).orElseThrow(Unanswered::new);
  }

  /** A part over its whole, as a share. */
  static double ratio(double part, double whole) {
    return whole > 0 ? Math.min(1, part / whole) : 0;
  }
}
