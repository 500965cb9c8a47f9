package dev.rangefinder.synopsis;

import dev.rangefinder.region.Region;
import dev.rangefinder.table.Column;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one column by itself. Rangefinder alone implements this, and may add methods.
 *
 * <p>The values of an ordered column have <em>positions</em> on a line, in their own order, so that
 * a synopsis can treat text, times and numbers alike. A number's position is itself, less a fixed
 * origin if the column holds integers too large for a {@code double}. Text is placed by its rank
 * among the histogram's bounds. Except in a {@code REAL} column, positions are whole numbers.
 */
public interface ColumnStatistics extends Serializable {
  /** The column's name and type. */
  Column column();

  /** The share of rows that are NULL. */
  double nullShare();

  /**
   * The share of rows that are not NULL but can match nothing: NaN, and EMPTY or non-finite
   * geometries.
   */
  double setAsideShare();

  /** The number of distinct values, NULL not included. */
  double distinctCount();

  /** Returns a value's position, which is finite, or NaN for NULL and NaN. */
  double position(@Nullable Object value);

  /** Returns the positions of a set of values, as ascending disjoint intervals. */
  List<Interval> intervals(Region.Values values);

  /** The histogram, ascending. A frequent value has a bin of its own. */
  List<Bin> bins();

  /**
   * Returns the index of the bin that holds a position, or of a bin next to it; -1 if there are
   * none.
   */
  int binOf(double position);

  /**
   * Returns the share of each bin's rows that lie in a region over this column alone. One more
   * element follows the bins', for NULL.
   */
  double[] coverage(Region region);

  /** Returns the share of the table's rows that lie in a region over this column alone. */
  double share(Region region);

  /**
   * Returns the condition that the column with the given ordinal has a value in one of these bins.
   */
  Region.Values valuesOf(int bin, int ordinal);

  /** Lays the column's rows out in their order, anew at each call. */
  Ranks ranks();

  /** The positions from {@code low} to {@code high}, both included; either may be infinite. */
  record Interval(double low, double high) {}

  /**
   * A run of values.
   *
   * @param low the position of the least
   * @param high the position of the greatest
   * @param share the share of the table's rows that hold them
   * @param distinctCount how many values there are
   */
  record Bin(double low, double high, double share, double distinctCount) {}
}
