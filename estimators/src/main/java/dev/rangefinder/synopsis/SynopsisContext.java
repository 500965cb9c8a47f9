package dev.rangefinder.synopsis;

/** What a synopsis may rely on without storing it, since it is stored beside it. */
public interface SynopsisContext {
  /** The columns that the synopsis covers. */
  ColumnGroup group();

  /** The number of rows that the synopsis describes. */
  long rowCount();

  /** The statistics of any column of the table, by its ordinal. */
  ColumnStatistics column(int ordinal);
}
