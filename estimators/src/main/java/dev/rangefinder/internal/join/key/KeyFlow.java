package dev.rangefinder.internal.join.key;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.rangefinder.internal.filter.FilteredRows;
import java.util.Arrays;
import java.util.List;

/**
 * Counts the rows of a {@link KeyTree} from its leaves up. A sampled row's partners that are
 * sampled too count exactly; its others, whose number it knows, are taken to be like those.
 *
 * <p>Thread-safe. It keeps what it works out, since a planner asks for every part of a query.
 */
public final class KeyFlow {
  /** A row's unseen partners are like its sampled ones, and like this many average ones. */
  private static final double AVERAGE_PARTNERS = 2;

  /**
   * How far, in their own spread, partners' values are expected to depend on the row that they
   * join.
   */
  private static final double DEPENDENCE = 0.3;

  /** No count is trusted past this relative variance, since synopses calibrate it. */
  private static final double LEAST_VARIANCE = 1e-5;

  private final Cache<List<Object>, Flow> flows =
      CacheBuilder.newBuilder().maximumSize(96).softValues().build();
  private final Cache<FilteredRows, UnseenRows> unseen =
      CacheBuilder.newBuilder().maximumSize(32).softValues().build();

  /** A number of rows, and its variance relative to its square. */
  public record Count(double rows, double variance) {}

  /**
   * For each sampled row, how many rows of a join it takes part in, its own filter aside.
   *
   * @param doubts for each, about the share by which that is off, for resting on unseen partners
   * @param prior the mean over the table, if the row's steps were independent
   */
  private record Flow(double[] rows, double[] doubts, double prior) {}

  /** Counts a tree's rows from its root's sample. */
  public Count count(KeyTree tree) {
    Flow flow = product(tree);
    UnseenRows rest = unseenOf(tree.root());
    double[] passing = tree.root().passing();
    double seen = 0;
    double weighted = 0;
    double doubt = 0;
    for (int row = 0; row < passing.length; row++) {
      double rows = passing[row] * flow.rows[row];
      seen += rows;
      weighted += (1 + rest.weights[row]) * rows;
      doubt += (1 + rest.weights[row]) * rows * flow.doubts[row];
    }
    UnseenRows.Mean mean = rest.meanOfPassing(flow.rows, flow.prior);
    double total = seen + rest.passingCount * mean.value();
    return total <= 0
        ? new Count(0, 0)
        : new Count(
            total,
            LEAST_VARIANCE
                + Math.pow(1 - seen / total, 2) * mean.variance()
                + (weighted > 0 ? Math.pow(doubt / weighted, 2) : 0));
  }

  UnseenRows unseenOf(FilteredRows filtered) {
    return unseen.asMap().computeIfAbsent(filtered, UnseenRows::new);
  }

  private Flow product(KeyTree tree) {
    double[] rows = new double[tree.root().passing().length];
    double[] doubts = new double[rows.length];
    Arrays.fill(rows, 1);
    tree.lifts().forEach(lift -> Arrays.setAll(rows, row -> rows[row] * lift[row]));
    double prior = 1;
    for (KeyTree.Step step : tree.steps()) {
      Flow flow = flows.getIfPresent(List.of(step, tree.root()));
      if (flow == null) {
        flow = up(step, tree.root());
        flows.put(List.of(step, tree.root()), flow);
      }
      for (int row = 0; row < rows.length; row++) {
        rows[row] *= flow.rows[row];
        doubts[row] += flow.doubts[row];
      }
      prior *= flow.prior;
    }
    return new Flow(rows, doubts, prior);
  }

  private Flow up(KeyTree.Step step, FilteredRows parent) {
    UnseenRows parents = unseenOf(parent);
    KeyMatch match = step.match();
    Flow below = product(step.child());
    UnseenRows rest = unseenOf(step.child().root());
    double[] passing = step.child().root().passing();
    double[] values = new double[passing.length];
    Arrays.setAll(
        values,
        row -> passing[row] * (step.isSemi() ? Math.min(1, below.rows[row]) : below.rows[row]));
    AveragePartner average = averagePartner(step, below, values);
    double[] rows = new double[match.keyOfRow.length];
    double[] doubts = new double[rows.length];
    SampledPartners sampled = new SampledPartners(match, values, below.doubts, rest.weights);
    double typical =
        average.unseen
            * sampled.liftAmong(match, parent.passing(), parents.weights, average.unseen);
    double priorWeight = AVERAGE_PARTNERS * average.weight;
    double pairs = 0;
    for (int row = 0; row < rows.length; row++) {
      int key = match.keyOfRow[row];
      pairs += (1 + parents.weights[row]) * match.partners[row];
      if (key >= 0) {
        // A row that is its own partner says nothing of its others.
        double own = match.isReflexive ? rest.weights[row] : 0;
        double weight = sampled.unseen[key] - own + priorWeight;
        double each =
            (Math.max(0, sampled.unseenValues[key] - (own > 0 ? own * values[row] : 0))
                    + priorWeight * typical)
                / weight;
        double others =
            (double) Math.max(0, match.partners[row] - (match.starts[key + 1] - match.starts[key]));
        double all = sampled.values[key] + others * each;
        rows[row] =
            step.isSemi() ? 1 - sampled.none[key] * Math.pow(1 - Math.min(1, each), others) : all;
        doubts[row] =
            all > 0
                ? (sampled.doubts[key] + others * each * average.doubt * priorWeight / weight) / all
                : 0;
      }
    }
    double prior = Math.max(pairs, 1) / (rows.length + parents.count) * average.overall;
    return new Flow(rows, doubts, step.isSemi() ? Math.min(1, prior) : prior);
  }

  /**
   * The mean value of a partner, each counted as often as it is joined.
   *
   * @param unseen the mean over those that are not sampled
   * @param doubt about the share by which that is off for any one kind of row
   * @param weight the unseen rows for which a sampled partner stands
   */
  private record AveragePartner(double overall, double unseen, double doubt, double weight) {}

  private AveragePartner averagePartner(KeyTree.Step step, Flow below, double[] values) {
    UnseenRows rest = unseenOf(step.child().root());
    double[] joined = Arrays.stream(step.match().partnersBack).asDoubleStream().toArray();
    double[] flows = new double[joined.length];
    double seenPairs = 0;
    double seen = 0;
    double sum = 0;
    double squares = 0;
    double doubt = 0;
    double squaredWeights = 0;
    for (int row = 0; row < joined.length; row++) {
      flows[row] = joined[row] * (step.isSemi() ? Math.min(1, below.rows[row]) : below.rows[row]);
      seenPairs += joined[row];
      seen += joined[row] * values[row];
      double weighted = rest.weights[row] * joined[row] * values[row];
      sum += weighted;
      squares += weighted * values[row];
      doubt += weighted * below.doubts[row];
      squaredWeights += rest.weights[row] * rest.weights[row];
    }
    double perRow = rest.meanOfAll(joined, Math.max(1, seenPairs) / joined.length).value();
    double pairs = rest.count * perRow;
    UnseenRows.Mean mean = rest.meanOfPassing(flows, perRow * below.prior);
    double total = rest.passingCount * mean.value();
    double spread = sum > 0 ? Math.sqrt(Math.log(Math.max(1, squares * pairs / (sum * sum)))) : 1;
    return new AveragePartner(
        (seen + total) / Math.max(1, seenPairs + pairs),
        pairs > 0 ? total / pairs : 0,
        DEPENDENCE * spread + (sum > 0 ? doubt / sum : 1),
        rest.count > 0 ? squaredWeights / rest.count : 1);
  }
}
