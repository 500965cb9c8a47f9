package dev.rangefinder.internal.join;

import com.google.common.collect.Sets;
import dev.rangefinder.internal.filter.FilteredRows;
import dev.rangefinder.internal.filter.Hits;
import dev.rangefinder.internal.filter.RowExpression;
import dev.rangefinder.internal.filter.TableColumn;
import dev.rangefinder.internal.filter.TimeLimit;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.region.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * Estimates a join of two inputs on tests, such as a band of time. A sampled row of input 1, the
 * probe, turns the conditions into a filter on input 0, which its synopses answer. The pairs of
 * sampled rows then correct the mean of those answers.
 */
final class PairProber {
  /** So many probes go to the synopses; fewer if a test must be run for each. */
  private static final int PROBES = 128;

  private static final int WALKING_PROBES = 24;

  /** With fewer probes that find partners, their mean is off by more than a quarter. */
  private static final double ENOUGH_PROBES = 16;

  /** Widened probes cover the ground of all the rows this often, which leaves few gaps. */
  private static final double WIDE_COVER = 2;

  private final JoinGraph pair;
  private final FilteredRows targets;
  private final FilteredRows probes;
  private final ProbeRanges ranges;
  private final List<RowExpression> unbounded;

  private PairProber(JoinCache cache, JoinGraph pair) {
    this.pair = pair;
    this.targets = cache.filtered(pair.inputs().get(0));
    this.probes = cache.filtered(pair.inputs().get(1));
    this.ranges = new ProbeRanges(pair);
    this.unbounded =
        pair.tests().stream()
            .filter(test -> test.bounds().isEmpty())
            .map(JoinGraph.Test::condition)
            .toList();
  }

  /**
   * The share of two filtered inputs' pairs that pass conditions which a {@link TupleMatcher} can
   * run.
   */
  static double selectivity(JoinCache cache, JoinGraph pair) {
    // A synopsis answers a range on one column better than a value between two.
    Comparator<Integer> betterProbe =
        Comparator.<Integer>comparingLong(
                input ->
                    pair.tests().stream()
                        .flatMap(test -> test.condition().columnsOf(input).stream())
                        .distinct()
                        .count())
            .thenComparingDouble(
                input ->
                    -(double) pair.table(input).rowCount()
                        / pair.table(input).sample().uniformRows())
            .thenComparingDouble(input -> -cache.filtered(pair.inputs().get(input)).rows())
            .thenComparingLong(input -> pair.inputs().get(input).rank());
    return new PairProber(cache, betterProbe.compare(0, 1) > 0 ? pair.of(List.of(1, 0)) : pair)
        .selectivity();
  }

  private double selectivity() {
    int[] targetRows = passingRows(targets);
    int[] probeRows = passingRows(probes);
    double population = population(targets, targetRows) * population(probes, probeRows);
    SampledPairs sampled = new SampledPairs(pair, ranges);
    Hits hits = sampled.count(targetRows, probeRows, population);
    double others =
        hits.trials() >= hits.population() ? hits.share() : withSynopses(hits, probeRows);
    double selves =
        (double) sampled.selfMatches(targetRows, probeRows)
            * probes.table().rowCount()
            / Math.min(
                probes.table().sample().uniformRows(), targets.table().sample().uniformRows());
    return Math.min(1, others + selves / population);
  }

  /**
   * The share of input 1's rows that have a partner in input 0, if their tests can be probed.
   *
   * @param evenShare what it would be if the pairs fell on the rows at random
   */
  static OptionalDouble matchedShare(JoinCache cache, JoinGraph pair, double evenShare) {
    return new PairProber(cache, pair).matchedShare(evenShare);
  }

  private OptionalDouble matchedShare(double evenShare) {
    int[] targetRows =
        Arrays.stream(passingRows(targets)).filter(row -> targets.passing()[row] > 0).toArray();
    int[] probeRows = passingRows(probes);
    boolean[] isMatched = new SampledPairs(pair, ranges).matched(targetRows, probeRows);
    int[] open =
        IntStream.range(0, isMatched.length)
            .filter(i -> !isMatched[i])
            .map(i -> probeRows[i])
            .toArray();
    OptionalDouble chance =
        chanceOfUnseenPartner(open, 1 - targetRows.length / population(targets, targetRows));
    if (isMatched.length == 0 || chance.isEmpty()) {
      return OptionalDouble.empty();
    }
    double tried = isMatched.length;
    double unmatched = open.length * (1 - chance.getAsDouble());
    double population = population(probes, probeRows);
    // An anti-join is as wrong as the rarer outcome is.
    return OptionalDouble.of(
        2 * unmatched < tried
            ? 1 - new Hits(unmatched, tried, population).share()
            : new Hits(tried - unmatched, tried, population).correct(evenShare, Hits.WEAK_MODEL));
  }

  /** The mean over some probes, given the share of the targets that is not sampled. */
  private OptionalDouble chanceOfUnseenPartner(int[] probeRows, double unseen) {
    TableSummary table = targets.table();
    int count = Math.min(probeRows.length, unbounded.isEmpty() ? PROBES : WALKING_PROBES);
    if (count == 0 || table.sample().uniformRows() >= table.rowCount()) {
      return OptionalDouble.of(0);
    }
    double inRegion = table.estimate(targets.region()).orElseThrow().rows();
    double scale = inRegion > 0 ? unseen * targets.rows() / inRegion : 0;
    TupleMatcher reader = new TupleMatcher(pair, pair.edges(), pair.tests());
    TimeLimit time = new TimeLimit();
    double sum = 0;
    for (int i = 0; i < count; i++) {
      OptionalDouble own =
          time.isOver()
              ? OptionalDouble.empty()
              : partners(ranges.of(probeRows[i]), reader.load(1, probeRows[i]));
      if (own.isEmpty()) {
        return own;
      }
      sum -= Math.expm1(-scale * own.getAsDouble());
    }
    return OptionalDouble.of(sum / count);
  }

  private static double population(FilteredRows filtered, int[] sampled) {
    return filtered.table().sample().uniformRows() >= filtered.table().rowCount()
        ? Math.max(1, sampled.length)
        : Math.max(filtered.rows(), sampled.length + 1);
  }

  /**
   * The uniform rows that pass; if none does, the filter is taken to be independent of the join.
   */
  static int[] passingRows(FilteredRows filtered) {
    double[] passing = filtered.passing();
    int uniform = filtered.table().sample().uniformRows();
    int[] rows = IntStream.range(0, uniform).filter(row -> passing[row] > 0).toArray();
    return rows.length > 0
        ? rows
        : IntStream.range(0, (int) Math.min(uniform, Math.max(1, filtered.rows() / 2))).toArray();
  }

  /**
   * Few probes may reach a narrow filter, or none. Each stands for the unseen rows round it, so
   * then they are also tried with ranges that are wide enough to cover those.
   */
  private double withSynopses(Hits hits, int[] probeRows) {
    Probing exact = probe(probeRows, 1).orElse(null);
    if (exact == null) {
      return hits.share();
    }
    double share = hits.correct(exact.share, Hits.WEAK_MODEL);
    double rowsPerProbe = population(probes, probeRows) / probeRows.length;
    if (exact.isNarrow
        && exact.worth < ENOUGH_PROBES
        && ranges.closedColumns() > 0
        && rowsPerProbe > 1) {
      double weight = exact.worth / ENOUGH_PROBES;
      double wide =
          probe(probeRows, Math.pow(WIDE_COVER * rowsPerProbe, 1.0 / ranges.closedColumns()))
              .map(found -> found.share * (exact.worth > 0 ? 1 : chanceOfReaching()))
              .orElse(share);
      return Math.max(
          weight * share + (1 - weight) * wide, 1 / (probes.rows() * targets.rows() + 1));
    }
    return share > 0 ? share : hits.share();
  }

  /**
   * The chance that any row of input 1 reaches the other's filter. Its synopses know where its rows
   * end, which widened probes would overstep.
   */
  private double chanceOfReaching() {
    List<Region> parts = new ArrayList<>(ranges.reaching(ranges.of(targets.region())));
    parts.add(probes.region());
    return probes
        .table()
        .estimate(new Region.And(parts))
        .map(reaching -> Math.min(1, reaching.rows()))
        .orElse(1.0);
  }

  /**
   * The share of pairs that the synopses give for some probes.
   *
   * @param worth how many equal probes they are worth
   * @param isNarrow whether the filter is out of reach of some
   */
  private record Probing(double share, double worth, boolean isNarrow) {}

  private Optional<Probing> probe(int[] probeRows, double widening) {
    double[] filtered = ranges.of(targets.region());
    int[] near =
        Arrays.stream(probeRows)
            .filter(row -> ProbeRanges.meet(ranges.of(row, widening), filtered))
            .toArray();
    TupleMatcher reader = new TupleMatcher(pair, pair.edges(), pair.tests());
    boolean isNarrow = near.length < probeRows.length;
    int count = Math.min(near.length, unbounded.isEmpty() ? PROBES : WALKING_PROBES);
    TimeLimit time = new TimeLimit();
    double rows = 0;
    double squares = 0;
    for (int i = 0; i < count; i++) {
      OptionalDouble own =
          time.isOver()
              ? OptionalDouble.empty()
              : partners(ranges.of(near[i], widening), reader.load(1, near[i]));
      if (own.isEmpty()) {
        return Optional.empty();
      }
      rows += own.getAsDouble();
      squares += Math.pow(own.getAsDouble(), 2);
    }
    double pairs =
        targets.table().estimate(targets.region()).orElseThrow().rows()
            * probeRows.length
            * Math.pow(widening, ranges.closedColumns());
    return Optional.of(
        rows > 0 && pairs > 0
            ? new Probing(
                Math.min(1, rows * near.length / count / pairs),
                rows * rows / squares * near.length / count,
                isNarrow)
            : new Probing(0, 0, isNarrow));
  }

  private OptionalDouble partners(double[] ends, @Nullable Object[] values) {
    List<Region> parts = new ArrayList<>(ranges.asRegions(ends));
    parts.add(targets.region());
    pair.edges()
        .forEach(edge -> parts.add(asRegion(edge.left() == 0 ? edge : edge.reversed(), values)));
    return new FilteredRows(
            targets.table(),
            new Region.And(parts),
            unbounded.stream().<RowExpression>map(test -> new Probed(test, values)).toList())
        .rowsWithoutSample();
  }

  private Region asRegion(JoinGraph.Edge edge, @Nullable Object[] probe) {
    if (edge instanceof JoinGraph.Spatial near) {
      Geometry shape = near.rightOperand().place().geometryOf(probe);
      return shape == null
          ? Region.none()
          : new Region.Spatial(near.leftOperand().place(), near.relation(), shape, near.distance());
    }
    JoinGraph.Equality equal = (JoinGraph.Equality) edge;
    Object value = probe[equal.rightColumn()];
    double number =
        value instanceof Number known
            ? known.doubleValue()
            : value instanceof Boolean truth ? (truth ? 1 : 0) : Double.NaN;
    return value instanceof String text
        ? Region.equalTo(equal.leftColumn(), text)
        : Region.between(equal.leftColumn(), number, number);
  }

  /** A test on two inputs, with the second one's row put in. */
  private record Probed(RowExpression test, @Nullable Object[] probe) implements RowExpression {
    @Override
    public Set<TableColumn> columns() {
      return Sets.filter(test.columns(), column -> column.table() == 0);
    }

    @Override
    public @Nullable Object valueIn(@Nullable Object[][] rows) {
      return test.valueIn(new @Nullable Object[][] {rows[0], probe});
    }

    @Override
    public double marginIn(@Nullable Object[][] rows) {
      return test.marginIn(new @Nullable Object[][] {rows[0], probe});
    }

    @Override
    public RowExpression renumber(IntUnaryOperator tables) {
      throw new UnsupportedOperationException("a probed test stays within its prober");
    }
  }
}
