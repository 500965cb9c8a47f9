package dev.rangefinder.internal.filter;

import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import dev.rangefinder.internal.column.ColumnSummary;
import dev.rangefinder.internal.rows.SampleColumn;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.region.RegionMatcher;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.table.ColumnType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Runs a condition on one ordered column over the values that the column's histogram knows. */
final class HistogramRunner {
  /** Besides the ends of the bins, about this many values inside them are tried. */
  private static final int INNER_VALUES = 256;

  /** A condition whose truth changes more often, as one on the hour does, is left to the sample. */
  private static final int MAX_CHANGES = 128;

  /** A region must agree with the condition on this many sampled values. */
  private static final int CHECKED_VALUES = 512;

  /** With fewer of those on either side of it, it must agree on the rest too. */
  private static final int ENOUGH_OF_EACH = 4;

  /** Halving the gap between two values this often leaves twelve digits. */
  private static final int MAX_HALVINGS = 40;

  private final TableSummary table;
  private final RowExpression test;
  private final int ordinal;
  private final ColumnSummary column;
  private final @Nullable Object[][] rows;
  private final TimeLimit time = new TimeLimit();
  private final List<Double> borders = new ArrayList<>();
  private int changes;

  private HistogramRunner(TableSummary table, RowExpression test, int ordinal) {
    this.table = table;
    this.test = test;
    this.ordinal = ordinal;
    this.column = table.column(ordinal);
    this.rows = new Object[1][table.columns().size()];
  }

  /** Returns a runner, if the condition reads one column and that has a histogram. */
  static Optional<HistogramRunner> of(TableSummary table, RowExpression test) {
    List<Integer> columns = test.columnsOf(0);
    return columns.size() == 1 && !table.column(columns.get(0)).bins().isEmpty()
        ? Optional.of(new HistogramRunner(table, test, columns.get(0)))
        : Optional.empty();
  }

  /** Returns the values that pass as a region, which synopses can answer, if they are few runs. */
  Optional<Region> asRegion() {
    Optional<Region> values =
        column.column().type() == ColumnType.TEXT ? listedTexts() : runsOfNumbers();
    return values
        .filter(this::agreesWithSample)
        .map(region -> holds(null) ? Region.or(region, new Region.IsNull(ordinal)) : region);
  }

  /**
   * The share of rows that pass: exact for values with a bin of their own, and else by the sample.
   */
  double share(double[] passing) {
    List<ColumnStatistics.Bin> bins = column.bins();
    double listed = column.nullShare();
    double share = holds(null) ? listed : 0;
    boolean[] isListed = new boolean[bins.size()];
    for (int bin = 0; bin < bins.size() && !time.isOver(); bin++) {
      isListed[bin] = bins.get(bin).distinctCount() == 1;
      if (isListed[bin]) {
        listed += bins.get(bin).share();
        share += holds(leastValue(bin)) ? bins.get(bin).share() : 0;
      }
    }
    SampleColumn sampled = table.sample().column(ordinal);
    int[] binOfValue =
        table
            .sample()
            .cached(
                List.of("bins", ordinal),
                () ->
                    Arrays.stream(sampled.values())
                        .mapToInt(value -> column.binOf(column.position(value)))
                        .toArray());
    double hits = 0;
    int trials = 0;
    for (int row = 0; row < table.sample().uniformRows(); row++) {
      if (sampled.codes()[row] >= 0 && !isListed[binOfValue[sampled.codes()[row]]]) {
        hits += passing[row];
        trials++;
      }
    }
    double rest = Math.max(0, 1 - listed);
    return Math.min(
        1, share + rest * new Hits(hits, trials, Math.rint(rest * table.rowCount())).share());
  }

  private boolean hasSharedBins() {
    return column.bins().stream().anyMatch(bin -> bin.distinctCount() > 1);
  }

  private Optional<Region> listedTexts() {
    if (hasSharedBins()) {
      return Optional.empty();
    }
    ImmutableRangeSet.Builder<String> texts = ImmutableRangeSet.builder();
    for (int bin = 0; bin < column.bins().size() && !time.isOver(); bin++) {
      if (leastValue(bin) instanceof String text && holds(text)) {
        texts.add(Range.singleton(text));
      }
    }
    return Optional.of(new Region.Texts(ordinal, texts.build()));
  }

  private Optional<Region> runsOfNumbers() {
    double[] tried = table.sample().cached(List.of("tried", ordinal), this::numbersToTry);
    List<Outcome> turns = new ArrayList<>();
    Outcome last = outcome(tried[0]);
    boolean isIn = last.holds;
    for (int i = 1; i < tried.length; i++) {
      Outcome next = outcome(tried[i]);
      if (last.differsFrom(next)) {
        turns.addAll(List.of(last, next));
      }
      if (turns.size() > 2 * MAX_CHANGES || time.isOver()) {
        return Optional.empty();
      }
      last = next;
    }
    for (int i = 0; i < turns.size(); i += 2) {
      findBorders(turns.get(i), turns.get(i + 1), MAX_HALVINGS);
    }
    if (turns.isEmpty() && !isIn && hasSharedBins()) {
      // That no tried value passes does not show that none does.
      return Optional.empty();
    }
    RangeSet<BigDecimal> runs =
        TreeRangeSet.create(isIn ? Set.of(Range.<BigDecimal>all()) : Set.of());
    for (double border : borders) {
      isIn = !isIn;
      if (isIn) {
        runs.add(Range.atLeast(BigDecimal.valueOf(border)));
      } else {
        runs.remove(Range.greaterThan(BigDecimal.valueOf(border)));
      }
    }
    return changes > MAX_CHANGES
        ? Optional.empty()
        : Optional.of(new Region.Numbers(ordinal, ImmutableRangeSet.copyOf(runs)));
  }

  private double[] numbersToTry() {
    DoubleStream.Builder numbers = DoubleStream.builder();
    for (int bin = 0; bin < column.bins().size(); bin++) {
      Range<BigDecimal> range = ((Region.Numbers) column.valuesOf(bin, ordinal)).ranges().span();
      int steps = 1 + (int) (INNER_VALUES * column.bins().get(bin).share());
      for (int step = 0; step <= steps; step++) {
        numbers.add(
            between(
                range.lowerEndpoint().doubleValue(),
                range.upperEndpoint().doubleValue(),
                (double) step / steps));
      }
    }
    return numbers.build().sorted().distinct().toArray();
  }

  /**
   * A change in the margin's sign leads to a run that is too short to be hit, as an equality's is.
   */
  private void findBorders(Outcome low, Outcome high, int halvings) {
    if (!low.differsFrom(high) || changes > MAX_CHANGES || time.isOver()) {
      return;
    }
    double middle = between(low.number, high.number, 0.5);
    if (halvings > 0 && middle > low.number && middle < high.number) {
      Outcome half = outcome(middle);
      findBorders(low, half, halvings - 1);
      findBorders(half, high, halvings - 1);
      return;
    }
    changes++;
    if (low.holds != high.holds) {
      borders.add(low.holds ? low.number : high.number);
    }
  }

  private double between(double low, double high, double share) {
    double number = low == high ? low : (1 - share) * low + share * high;
    return column.column().type() == ColumnType.REAL ? number : Math.floor(number);
  }

  /**
   * Where nearly all values pass or nearly all fail, short runs may lie between those that were
   * tried, as those of a remainder do. Only the whole sample shows them.
   */
  private boolean agreesWithSample(Region region) {
    Object[] values = table.sample().column(ordinal).values();
    int stride = 1 + values.length / CHECKED_VALUES;
    Agreement some = agreement(region, values, stride);
    if (some.wrong > 0 || stride == 1 || some.rarer >= ENOUGH_OF_EACH) {
      return some.wrong == 0 && !time.isOver();
    }
    // A value that lies just on a border may fall on its wrong side.
    Agreement all = agreement(region, values, 1);
    return all.wrong <= all.rarer / 2 && !time.isOver();
  }

  /** How many values a region has wrong, and how many right on the side that has fewer. */
  private record Agreement(int wrong, int rarer) {}

  private Agreement agreement(Region region, Object[] values, int stride) {
    Predicate<@Nullable Object[]> matcher = RegionMatcher.of(region);
    int wrong = 0;
    int[] right = new int[2];
    for (int i = 0; i < values.length && !time.isOver(); i += stride) {
      boolean holds = holds(values[i]);
      if (holds == matcher.test(rows[0])) {
        right[holds ? 1 : 0]++;
      } else {
        wrong++;
      }
    }
    return new Agreement(wrong, Math.min(right[0], right[1]));
  }

  private Object leastValue(int bin) {
    Region.Values values = column.valuesOf(bin, ordinal);
    return values instanceof Region.Texts texts
        ? texts.ranges().span().lowerEndpoint()
        : typed(((Region.Numbers) values).ranges().span().lowerEndpoint().doubleValue());
  }

  private Object typed(double number) {
    return switch (column.column().type()) {
      case REAL -> (Object) number;
      case BOOLEAN -> (Object) (number != 0);
      default -> (Object) (long) number;
    };
  }

  private boolean holds(@Nullable Object value) {
    rows[0][ordinal] = value;
    return test.holdsIn(rows);
  }

  private Outcome outcome(double number) {
    boolean holds = holds(typed(number));
    return new Outcome(number, holds, !holds && test.marginIn(rows) > 0);
  }

  private record Outcome(double number, boolean holds, boolean isAbove) {
    boolean differsFrom(Outcome other) {
      return holds != other.holds || isAbove != other.isAbove;
    }
  }
}
