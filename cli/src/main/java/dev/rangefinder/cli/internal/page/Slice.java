package dev.rangefinder.cli.internal.page;

import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.table.ColumnType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A run of a column's values.
 *
 * @param from the least of them, for people
 * @param to the greatest
 */
record Slice(Region values, String from, String to) {
  private static final int PIECES_OF_A_SLICE = 4;

  /** The values from one bin of a column's histogram to another. */
  static Slice of(ColumnStatistics column, int ordinal, int firstBin, int lastBin) {
    return spanning(
        column, ordinal, column.valuesOf(firstBin, ordinal), column.valuesOf(lastBin, ordinal));
  }

  private static Slice spanning(ColumnStatistics column, int ordinal, Region first, Region last) {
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
  static Slice of(ColumnStatistics column, int ordinal, Range<BigDecimal> range) {
    return new Slice(
        new Region.Numbers(ordinal, ImmutableRangeSet.of(range)),
        Figures.value(range.lowerEndpoint(), column.column().type()),
        Figures.value(range.upperEndpoint(), column.column().type()));
  }

  /** The values from one number up to, but without, another. */
  static Range<BigDecimal> upTo(ColumnStatistics column, BigDecimal start, BigDecimal end) {
    return column.column().type() == ColumnType.REAL
        ? Range.closedOpen(start, end)
        : Range.closed(start, end.subtract(BigDecimal.ONE));
  }

  static Range<BigDecimal> numbers(Region values) {
    return ((Region.Numbers) values).ranges().span();
  }

  /** Cuts a column into at most so many slices, with about as many rows in each. */
  static List<Slice> ofEqualDepth(ColumnStatistics column, int ordinal, int count) {
    List<Slice> pieces = new ArrayList<>();
    for (int bin = 0; bin < column.bins().size(); bin++) {
      // Evenly spread values share one bin, however many rows they have.
      int parts = (int) Math.ceil(column.bins().get(bin).share() * count * PIECES_OF_A_SLICE);
      pieces.addAll(of(column, ordinal, bin, bin).split(column, ordinal, parts));
    }
    double[] shares = pieces.stream().mapToDouble(piece -> column.share(piece.values)).toArray();
    double rest = Arrays.stream(shares).sum();
    List<Slice> slices = new ArrayList<>();
    for (int first = 0; first < shares.length; ) {
      int left = count - slices.size();
      int last = first;
      double share = shares[first];
      while (last + 1 < shares.length
          && (left == 1 || share + shares[last + 1] / 2 < rest / left)) {
        share += shares[++last];
      }
      slices.add(spanning(column, ordinal, pieces.get(first).values, pieces.get(last).values));
      rest -= share;
      first = last + 1;
    }
    return slices;
  }

  /** Cuts a range of numbers into at most so many of one width. */
  private List<Slice> split(ColumnStatistics column, int ordinal, int parts) {
    if (!(values instanceof Region.Numbers)) {
      return List.of(this);
    }
    boolean isWhole = column.column().type() != ColumnType.REAL;
    BigDecimal low = numbers(values).lowerEndpoint();
    BigDecimal high = numbers(values).upperEndpoint();
    List<Slice> pieces = new ArrayList<>();
    BigDecimal start = low;
    for (int part = 1; part < parts; part++) {
      BigDecimal exact =
          low.add(high.subtract(low).multiply(BigDecimal.valueOf(1.0 * part / parts)));
      BigDecimal cut = isWhole ? exact.setScale(0, RoundingMode.CEILING) : exact;
      if (cut.compareTo(start) > 0) {
        pieces.add(of(column, ordinal, upTo(column, start, cut)));
        start = cut;
      }
    }
    pieces.add(of(column, ordinal, Range.closed(start, high)));
    return pieces;
  }

  String label() {
    return from.equals(to) ? from : from + " to " + to;
  }
}
