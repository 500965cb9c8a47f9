package dev.rangefinder.internal.filter;

import com.google.common.collect.BoundType;
import com.google.common.collect.Range;
import dev.rangefinder.internal.rows.RowSample;
import dev.rangefinder.internal.rows.SampleColumn;
import dev.rangefinder.internal.rows.StoredValues;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.region.RegionMatcher;
import dev.rangefinder.region.Region;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Runs conditions on a table's row sample. It gives each row's chance of passing, which is 0 or 1
 * unless the sample lacks a column or the time ran out.
 */
record SampleMatcher(TableSummary table) {
  /** The first rows may lag by so many hits by chance. */
  private static final int HEAD_START = 8;

  double[] passing(List<Region> conjuncts) {
    RowSample sample = table.sample();
    double[] chances = new double[sample.size()];
    Arrays.fill(chances, 1);
    for (Region part : conjuncts) {
      if (!sample.holds(part.columns())) {
        double share = table.estimate(part).orElseThrow().rows() / Math.max(1, table.rowCount());
        Arrays.setAll(chances, row -> chances[row] * share);
      } else if (part instanceof Region.Values values) {
        SampleColumn column = sample.column(values.column());
        boolean[] passes = passingValues(values, column.values());
        int[] codes = column.codes();
        for (int row = 0; row < chances.length; row++) {
          chances[row] *= codes[row] >= 0 && passes[codes[row]] ? 1 : 0;
        }
      } else {
        multiply(chances, part.columns(), RegionMatcher.of(part));
      }
    }
    return chances;
  }

  double[] passing(RowExpression test) {
    double[] chances = passing(List.of());
    @Nullable Object[][] rows = new Object[1][];
    multiply(
        chances,
        test.columnsOf(0),
        row -> {
          rows[0] = row;
          return test.holdsIn(rows);
        });
    return chances;
  }

  /** The hits among the uniform rows, given each row's chance. */
  Hits hits(double[] chances) {
    double sum = 0;
    for (int row = 0; row < table.sample().uniformRows(); row++) {
      sum += chances[row];
    }
    return new Hits(sum, table.sample().uniformRows(), (double) table.rowCount());
  }

  /** Runs tests on the uniform rows that may pass until so many do, or returns nothing. */
  Optional<Hits> firstHits(double[] chances, List<RowExpression> tests, int enough) {
    IntFunction<@Nullable Object[]> reader =
        table
            .sample()
            .reader(tests.stream().flatMap(test -> test.columnsOf(0).stream()).distinct().toList());
    @Nullable Object[][] rows = new Object[1][];
    TimeLimit time = new TimeLimit();
    int uniform = table.sample().uniformRows();
    double hits = 0;
    double trials = 0;
    // At a rate that will not reach the number, the rest would only be run twice.
    for (int row = 0;
        row < uniform && (hits + HEAD_START) * uniform >= (double) enough * row && !time.isOver();
        row++) {
      if (chances[row] > 0) {
        rows[0] = reader.apply(row);
        boolean passes = true;
        for (int i = 0; i < tests.size() && passes; i++) {
          passes = tests.get(i).holdsIn(rows);
        }
        trials += chances[row];
        hits += passes ? chances[row] : 0;
        if (hits >= enough) {
          return Optional.of(new Hits(hits, trials, trials));
        }
      }
    }
    return Optional.empty();
  }

  private void multiply(
      double[] chances, Collection<Integer> columns, Predicate<@Nullable Object[]> test) {
    IntFunction<@Nullable Object[]> reader = table.sample().reader(columns);
    TimeLimit time = new TimeLimit();
    int tried = 0;
    int hits = 0;
    for (int row = 0; row < chances.length; row++) {
      if (chances[row] > 0 && time.isOver()) {
        chances[row] *= new Hits(hits, tried, (double) table.rowCount()).share();
      } else if (chances[row] > 0) {
        boolean passes = test.test(reader.apply(row));
        chances[row] *= passes ? 1 : 0;
        hits += passes ? 1 : 0;
        tried++;
      }
    }
  }

  /** A column's values are sorted, so each range is a run of them. */
  private static boolean[] passingValues(Region.Values region, Object[] values) {
    boolean[] passes = new boolean[values.length];
    Set<? extends Range<?>> ranges =
        region instanceof Region.Texts texts
            ? texts.ranges().asRanges()
            : ((Region.Numbers) region).ranges().asRanges();
    int end =
        values.length > 0 && values[values.length - 1] instanceof Double last && last.isNaN()
            ? values.length - 1
            : values.length;
    for (Range<?> range : ranges) {
      int from =
          range.hasLowerBound()
              ? countBelow(
                  values, end, range.lowerEndpoint(), range.lowerBoundType() == BoundType.OPEN)
              : 0;
      int to =
          range.hasUpperBound()
              ? countBelow(
                  values, end, range.upperEndpoint(), range.upperBoundType() == BoundType.CLOSED)
              : end;
      Arrays.fill(passes, from, Math.max(from, to), true);
      if (from == to
          && end > 0
          && range.hasLowerBound()
          && range.hasUpperBound()
          && range.lowerEndpoint().equals(range.upperEndpoint())) {
        int stored = StoredValues.indexOfStandIn(values, range.lowerEndpoint());
        if (stored >= 0) {
          passes[stored] = true;
        }
      }
    }
    return passes;
  }

  private static int countBelow(Object[] values, int end, Object bound, boolean orEqual) {
    int low = 0;
    int high = end;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (compare(values[middle], bound) < (orEqual ? 1 : 0)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static int compare(Object value, Object bound) {
    if (value instanceof String text) {
      return text.compareTo((String) bound);
    }
    BigDecimal number = (BigDecimal) bound;
    return value instanceof Double real
        ? Double.compare(real + 0.0, number.doubleValue() + 0.0)
        : BigDecimal.valueOf(value instanceof Boolean truth ? (truth ? 1 : 0) : (Long) value)
            .compareTo(number);
  }
}
