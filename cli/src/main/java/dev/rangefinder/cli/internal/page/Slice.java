package dev.rangefinder.cli.internal.page;

import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import dev.rangefinder.internal.column.ColumnSummary;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.ColumnStatistics.Bin;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/**
 * A run of a column's values.
 *
 * @param from the least of them, for people
 * @param to the greatest
 */
record Slice(Region values, String from, String to) {
  /** The values from one bin of a column's histogram to another. */
  static Slice of(ColumnSummary column, int ordinal, int firstBin, int lastBin) {
    Region first = column.valuesOf(firstBin, ordinal);
    Region last = column.valuesOf(lastBin, ordinal);
    if (first instanceof Region.Texts low && last instanceof Region.Texts high) {
      Range<String> range = low.ranges().span().span(high.ranges().span());
      return new Slice(
          new Region.Texts(ordinal, ImmutableRangeSet.of(range)),
          range.lowerEndpoint(),
          range.upperEndpoint());
    }
    return of(column, ordinal, numbers(first).span(numbers(last)));
  }

  /** The values in a range of numbers. */
  static Slice of(ColumnSummary column, int ordinal, Range<BigDecimal> range) {
    return new Slice(
        new Region.Numbers(ordinal, ImmutableRangeSet.of(range)),
        Figures.value(range.lowerEndpoint(), column.column().type()),
        Figures.value(range.upperEndpoint(), column.column().type()));
  }

  static Range<BigDecimal> numbers(Region values) {
    return ((Region.Numbers) values).ranges().span();
  }

  /** Cuts a column into at most so many slices, with about as many rows in each. */
  static List<Slice> ofEqualDepth(ColumnSummary column, int ordinal, int count) {
    List<Bin> bins = column.bins();
    double rest = bins.stream().mapToDouble(Bin::share).sum();
    List<Slice> slices = new ArrayList<>();
    for (int first = 0; first < bins.size(); ) {
      int left = count - slices.size();
      int last = first;
      double share = bins.get(first).share();
      while (last + 1 < bins.size()
          && (left == 1 || share + bins.get(last + 1).share() / 2 < rest / left)) {
        share += bins.get(++last).share();
      }
      slices.add(of(column, ordinal, first, last));
      rest -= share;
      first = last + 1;
    }
    return slices;
  }

  String label() {
    return from.equals(to) ? from : from + " to " + to;
  }
}
