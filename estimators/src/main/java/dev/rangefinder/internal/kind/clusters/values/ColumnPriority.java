package dev.rangefinder.internal.kind.clusters.values;

import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.table.ColumnType;

/**
 * How much of the budget a column's cuts deserve.
 *
 * @param weight how much its errors count; with 0 it is not cut at all
 * @param budgetShare once its cuts have taken this share of the bytes, it gets no more
 */
record ColumnPriority(double weight, double budgetShare) {
  /** A column of whole numbers or texts is a key if this share of its values is distinct. */
  private static final double KEY_DISTINCT = 0.95;

  /** With this many bits for each row, eight times what a key takes, it is kept in full. */
  private static final int AMPLE_BITS_PER_ROW = 80;

  /** The least weight of a key when the budget is ample, so that it is cut, but last. */
  private static final double KEY_WEIGHT = 0.1;

  /** Otherwise a key gets this share of the bytes at most, since it could use them all. */
  private static final double KEY_SHARE = 1.0 / 32;

  /** A key with less is not cut. It is that of two normal variables correlated by about a third. */
  private static final double NOTABLE_DEPENDENCE = 0.015;

  /** Added to a dependence, so that an independent column is still cut. */
  private static final double BASE = 0.1;

  /**
   * A column that follows others is cheaper to cut, and worse to leave uncut. Keys are seldom asked
   * for by range and cost most, so they get a little if they follow a column, as an id does a date.
   *
   * @param dependence see {@link ColumnDependence#strongest}
   */
  static ColumnPriority of(boolean isKey, double dependence, double bitsPerRow) {
    if (!isKey) {
      return new ColumnPriority(StrictMath.sqrt((BASE + dependence) / (BASE + 1)), 1);
    } else if (bitsPerRow >= AMPLE_BITS_PER_ROW) {
      return new ColumnPriority(Math.max(KEY_WEIGHT, dependence), 1);
    }
    return new ColumnPriority(dependence < NOTABLE_DEPENDENCE ? 0 : dependence, KEY_SHARE);
  }

  static boolean isKey(ColumnStatistics statistics, long rows) {
    ColumnType type = statistics.column().type();
    return (type == ColumnType.INTEGER || type == ColumnType.TEXT)
        && statistics.distinctCount() >= KEY_DISTINCT * rows;
  }
}
