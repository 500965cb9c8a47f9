package dev.rangefinder.calcite.internal.lineage;

import dev.rangefinder.calcite.internal.predicate.RowCondition;
import dev.rangefinder.calcite.internal.term.AnalyzedTable;
import dev.rangefinder.internal.filter.RowExpression;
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
 * Estimates the rows of selections, and is where the adapter calls the estimators. The join graph
 * is estimated as a whole. Each residual condition is taken to be independent of the others, given
 * the graph. Methods may throw {@link NoEstimateException}.
 */
public final class RowCounts {
  /** Keeps a correction finite where a join was estimated to be empty. */
  private static final double LEAST_ROWS = 1e-9;

  private final JoinEstimator joins;

  /** Counts with an estimator, whose cache may be shared. */
  public RowCounts(JoinEstimator joins) {
    this.joins = joins;
  }

  /** The size of a selection, at its tables' present sizes. */
  Estimate of(Selection selection) {
    if (selection.residual().contains(RowCondition.of(false))) {
      return new Estimate(0, "condition");
    }
    Estimate graph = withFeedback(selection, atPresentSize(selection));
    return new Estimate(
        graph.rows() * residualShare(selection, selection.residual()), source(selection, graph));
  }

  /** The graph's source, and those of the filters under the remaining conditions, as in an OR. */
  private String source(Selection selection, Estimate graph) {
    Set<String> sources = new LinkedHashSet<>(List.of(graph.source()));
    for (RowCondition part :
        selection.residual().stream().flatMap(RowCondition::flatten).toList()) {
      if (part instanceof RowCondition.InRegion inRegion && inRegion.table() >= 0) {
        sources.add(estimate(selection.tables().get(inRegion.table()), inRegion.region()).source());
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

  /**
   * A join that has run has its true size. Any other is scaled by the errors that were seen in its
   * two-table joins.
   */
  private Estimate withFeedback(Selection selection, Estimate estimate) {
    if (!ObservedJoinSizes.mayBeKnown(selection) || !selection.withinGraph().residual().isEmpty()) {
      return estimate;
    }
    OptionalDouble known = ObservedJoinSizes.known(selection);
    double rows = estimate.rows();
    for (Selection pair : ObservedJoinSizes.pairs(selection)) {
      OptionalDouble size = ObservedJoinSizes.known(pair);
      if (size.isPresent() && rows > 0) {
        rows *= size.getAsDouble() / Math.max(atPresentSize(pair).rows(), LEAST_ROWS);
      }
    }
    return known.isEmpty() && rows == estimate.rows()
        ? estimate
        : new Estimate(known.orElse(rows), estimate.source() + " + feedback");
  }

  /** The share of the rows of a selection's graph that meet a condition. */
  double share(Selection selection, RowCondition condition) {
    if (condition instanceof RowCondition.FixedShare fixed) {
      return fixed.share();
    } else if (condition instanceof RowCondition.SelfJoinOrder) {
      return 0.5; // By symmetry.
    } else if (condition instanceof RowCondition.Negation not) {
      return 1 - share(selection, not.part());
    } else if (condition instanceof RowCondition.AnyOf any) {
      double none = 1;
      for (RowCondition part : any.parts()) {
        none *= 1 - share(selection, part);
      }
      return 1 - none;
    } else if (condition instanceof RowCondition.OneOf either) {
      return Math.min(1, either.parts().stream().mapToDouble(part -> share(selection, part)).sum());
    } else if (condition instanceof RowCondition.Inequality inequality) {
      return share(selection, inequality.guess());
    } else if (condition instanceof RowCondition.TransformInRegion test) {
      JoinGraph.Input input = selection.graph().inputs().get(test.table());
      return joins
          .transformedShare(input, test.operand(), test.bound(), test.region())
          .orElseThrow(NoEstimateException::new);
    } else if (condition instanceof RowCondition.Exists exists) {
      return existsShare(selection, exists);
    }
    Selection narrowed = selection.withinGraph().and(condition);
    return ratio(rows(narrowed.graph()), rows(selection.graph()))
        * residualShare(narrowed, narrowed.residual());
  }

  /** How many of the analysed rows of one table are in some combination of a selection's graph. */
  double survivingRows(Selection selection, int table) {
    double passing = rows(new JoinGraph(List.of(selection.graph().inputs().get(table)), List.of()));
    return selection.edges().isEmpty() && selection.graph().tests().isEmpty()
        ? passing
        : passing * joins.matchedShare(selection.graph(), Set.of(table)).orElse(1);
  }

  /** The groups among so many of the filtered rows of one table, if its sample can tell. */
  OptionalDouble groups(Selection selection, int table, List<RowExpression> keys, double rows) {
    return joins.groups(
        selection.graph().inputs().get(table),
        keys.stream().map(key -> key.renumber(any -> 0)).toList(),
        rows);
  }

  /** How many analysed rows lie in a region. */
  double rows(AnalyzedTable table, Region region) {
    return estimate(table, region).rows();
  }

  private Estimate estimate(AnalyzedTable table, Region region) {
    return estimate(
        new JoinGraph(List.of(new JoinGraph.Input(table.statistics(), region)), List.of()));
  }

  private double residualShare(Selection selection, List<RowCondition> conditions) {
    double share = 1;
    for (RowCondition condition : conditions) {
      share *= condition instanceof RowCondition.Evaluated ? 1 : share(selection, condition);
    }
    return share;
  }

  /** The share that passes the outer conditions, has a partner on the edges, and keeps one. */
  private double existsShare(Selection selection, RowCondition.Exists exists) {
    int size = selection.tables().size();
    Selection joined =
        selection
            .withinGraph()
            .crossJoin(Selection.of(exists.tables()))
            .and(exists.condition().renumber(table -> table < 0 ? size - table - 1 : table));
    double candidates = rows(joined.graph(size));
    double eligible = ratio(candidates, rows(selection.graph()));
    double passing = residualShare(joined, joined.residual());
    if (exists.tables().isEmpty()) {
      return eligible * Math.min(1, exists.multiplicity() * passing);
    }
    double pairs = rows(joined.graph());
    if (pairs == 0 || eligible == 0) {
      return 0;
    }
    double matched = size == 0 ? Math.min(1, pairs) : matchedShare(joined.graph(), size);
    // A row is kept if the remaining conditions spare any one of its partners.
    double partners = Math.max(1, exists.multiplicity() * pairs / (candidates * matched));
    return matched == 0 ? 0 : eligible * matched * (1 - Math.pow(1 - passing, partners));
  }

  private double matchedShare(JoinGraph graph, int size) {
    Set<Integer> kept = IntStream.range(0, size).boxed().collect(Collectors.toSet());
    return joins.matchedShare(graph, kept).orElseThrow(NoEstimateException::new);
  }

  private double rows(JoinGraph graph) {
    return estimate(graph).rows();
  }

  private Estimate estimate(JoinGraph graph) {
    return graph.inputs().isEmpty()
        ? new Estimate(1, Lineage.STOCK)
        : joins.estimate(graph).orElseThrow(NoEstimateException::new);
  }

  /** A part over its whole, as a share. */
  static double ratio(double part, double whole) {
    return whole > 0 ? Math.min(1, part / whole) : 0;
  }
}
