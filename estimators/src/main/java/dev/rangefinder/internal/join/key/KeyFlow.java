package dev.rangefinder.internal.join.key;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.rangefinder.internal.filter.FilteredRows;
import dev.rangefinder.internal.rows.RowSample;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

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
  private record Flow(double[] rows, double[] doubts, double prior) {
    static Flow certain(double[] rows) {
      return new Flow(rows, new double[rows.length], 1);
    }

    Flow times(Flow other) {
      Flow both = new Flow(rows.clone(), doubts.clone(), prior * other.prior);
      for (int row = 0; row < rows.length; row++) {
        both.rows[row] *= other.rows[row];
        both.doubts[row] += other.doubts[row];
      }
      return both;
    }

    /** The same, where a row counts once if it takes part at all. */
    Flow once() {
      return new Flow(Arrays.stream(rows).map(each -> Math.min(1, each)).toArray(), doubts, prior);
    }
  }

  /** Counts a tree's rows from its root's sample. */
  public Count count(KeyTree tree) {
    Flow flow = product(tree);
    UnseenRows rest = unseenOf(tree.root());
    double seen = 0;
    double weighted = 0;
    double doubt = 0;
    for (int row : rest.passingRows) {
      double rows = rest.passing[row] * flow.rows[row];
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
    return Stream.concat(
            tree.lifts().stream().map(Flow::certain),
            tree.steps().stream().map(step -> flowOf(step, tree.root())))
        .reduce(Flow::times)
        .orElseGet(() -> alone(tree.root().table().sample()));
  }

  private static Flow alone(RowSample sample) {
    return sample.cached(
        Flow.class,
        () -> Flow.certain(DoubleStream.generate(() -> 1).limit(sample.size()).toArray()));
  }

  private Flow flowOf(KeyTree.Step step, FilteredRows parent) {
    List<Object> key = List.of(step, parent);
    Flow flow = flows.getIfPresent(key);
    if (flow == null) {
      flow = up(step, parent);
      flows.put(key, flow);
    }
    return flow;
  }

  private Flow up(KeyTree.Step step, FilteredRows parent) {
    UnseenRows parents = unseenOf(parent);
    KeyMatch match = step.match();
    Flow below = step.isSemi() ? product(step.child()).once() : product(step.child());
    UnseenRows rest = unseenOf(step.child().root());
    AveragePartner average = averagePartner(match.partnersBack, rest, below);
    double[] rows = new double[match.keyOfRow.length];
    double[] doubts = new double[rows.length];
    SampledPartners sampled = new SampledPartners(step, below.rows, below.doubts, rest);
    double typical = average.unseen * sampled.liftAmong(parents, average.unseen);
    double priorWeight = AVERAGE_PARTNERS * rest.typicalWeight;
    double pairs = 0;
    for (int row = 0; row < rows.length; row++) {
      int key = match.keyOfRow[row];
      pairs += (1 + parents.weights[row]) * match.partners[row];
      if (key >= 0) {
        // A row that is its own partner says nothing of its others.
        double own = match.isReflexive ? rest.weights[row] : 0;
        double weight = match.unseenPartners[key] - own + priorWeight;
        double ownValue = own > 0 ? own * rest.passing[row] * below.rows[row] : 0;
        double each =
            (Math.max(0, sampled.unseenValues[key] - ownValue) + priorWeight * typical) / weight;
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
   */
  private record AveragePartner(double overall, double unseen, double doubt) {}

  private static AveragePartner averagePartner(long[] joined, UnseenRows rest, Flow below) {
    double[] flows = new double[joined.length];
    double seenPairs = 0;
    for (int row = 0; row < joined.length; row++) {
      flows[row] = (double) joined[row] * below.rows[row];
      seenPairs += (double) joined[row];
    }
    double seen = 0;
    double sum = 0;
    double squares = 0;
    double doubt = 0;
    for (int row : rest.passingRows) {
      double value = rest.passing[row] * below.rows[row];
      double weighted = rest.weights[row] * (double) joined[row] * value;
      seen += (double) joined[row] * value;
      sum += weighted;
      squares += weighted * value;
      doubt += weighted * below.doubts[row];
    }
    double perRow = rest.meanOfAll(joined, Math.max(1, seenPairs) / joined.length);
    double pairs = rest.count * perRow;
    UnseenRows.Mean mean = rest.meanOfPassing(flows, perRow * below.prior);
    double total = rest.passingCount * mean.value();
    double spread = sum > 0 ? Math.sqrt(Math.log(Math.max(1, squares * pairs / (sum * sum)))) : 1;
    return new AveragePartner(
        (seen + total) / Math.max(1, seenPairs + pairs),
        pairs > 0 ? total / pairs : 0,
        DEPENDENCE * spread + (sum > 0 ? doubt / sum : 1));
  }
}
