package dev.rangefinder.internal.column;

import com.google.common.collect.BoundType;
import com.google.common.collect.Range;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.table.ColumnType;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The line on which a column's values have their positions.
 *
 * @param origin subtracted from whole numbers, so that those past 2^53 stay apart
 */
record PositionScale(ColumnType type, long origin, Dictionary dictionary) implements Serializable {
  private static final BigDecimal BEYOND_LONG = BigDecimal.valueOf(1e30);

  double position(@Nullable Object value) {
    if (value instanceof Number number) {
      if (type == ColumnType.REAL) {
        return finite(number.doubleValue());
      }
      long whole = number.longValue();
      boolean mayOverflow = (whole < 0) != (origin < 0);
      return mayOverflow ? (double) whole - (double) origin : (double) (whole - origin);
    } else if (value instanceof String text) {
      return dictionary.position(text);
    }
    return value instanceof Boolean truth ? (truth ? 1 : 0) : Double.NaN;
  }

  private static double finite(double value) {
    return Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, value)) + 0.0;
  }

  /** The positions of a set of values, ascending. */
  List<Span> spans(Region.Values values) {
    List<Span> spans = new ArrayList<>();
    if (values instanceof Region.Texts texts && type == ColumnType.TEXT) {
      texts.ranges().asRanges().forEach(range -> spans.add(span(range, dictionary::finePosition)));
    } else if (values instanceof Region.Numbers numbers && type != ColumnType.TEXT) {
      for (Range<BigDecimal> range : numbers.ranges().asRanges()) {
        Span span =
            type == ColumnType.REAL ? span(range, n -> finite(n.doubleValue())) : wholeSpan(range);
        if (span.low <= span.high) {
          spans.add(span);
        }
      }
    } else {
      throw new IllegalArgumentException("a " + type + " column cannot hold " + values);
    }
    return spans;
  }

  private static <T extends Comparable<T>> Span span(Range<T> range, ToDoubleFunction<T> position) {
    return new Span(
        range.hasLowerBound()
            ? position.applyAsDouble(range.lowerEndpoint())
            : Double.NEGATIVE_INFINITY,
        range.hasLowerBound() && range.lowerBoundType() == BoundType.OPEN,
        range.hasUpperBound()
            ? position.applyAsDouble(range.upperEndpoint())
            : Double.POSITIVE_INFINITY,
        range.hasUpperBound() && range.upperBoundType() == BoundType.OPEN);
  }

  /** Moves an end that is no whole number inward to one. */
  private Span wholeSpan(Range<BigDecimal> range) {
    BigDecimal shift = BigDecimal.valueOf(origin);
    Span exact =
        span(
            range,
            n ->
                n.abs().compareTo(BEYOND_LONG) > 0 || origin == 0
                    ? finite(n.doubleValue())
                    : n.subtract(shift).doubleValue());
    double low = Math.ceil(exact.low) + 0.0;
    double high = Math.floor(exact.high) + 0.0;
    // Where doubles no longer tell neighbours apart, an open end would empty a narrow range.
    return new Span(
        low,
        exact.lowOpen && low == exact.low && Math.abs(low) < 0x1p53,
        high,
        exact.highOpen && high == exact.high && Math.abs(high) < 0x1p53);
  }

  /** The closed interval of the positions that values in a span can have. */
  ColumnStatistics.Interval interval(Span span) {
    if (type == ColumnType.REAL) {
      return new ColumnStatistics.Interval(
          span.lowOpen ? Math.nextUp(span.low) : span.low,
          span.highOpen ? Math.nextDown(span.high) : span.high);
    }
    return new ColumnStatistics.Interval(
        wholeEnd(span.low, span.lowOpen ? 1 : 0), wholeEnd(span.high, span.highOpen ? -1 : 0));
  }

  private double wholeEnd(double end, int inward) {
    boolean isBetweenEntries = type == ColumnType.TEXT && Math.abs(end % 2) != 1;
    return isBetweenEntries ? 2 * Math.rint(end / 2) : end + inward;
  }

  /** A range of positions. */
  record Span(double low, boolean lowOpen, double high, boolean highOpen) {}
}
