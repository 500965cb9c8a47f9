package dev.rangefinder.calcite.internal.postgis;

/**
 * Chooses how many rows to fetch next, so that a batch stays within a number of bytes. PostgreSQL
 * takes only a number of rows, so the rows seen so far have to stand for those to come.
 */
final class BatchSizes {
  /** Nothing is known of the rows yet. */
  static final int FIRST = 4;

  /** Several results may be open at once in a small heap. */
  private static final long BATCH_BYTES = 4 << 20;

  /** A few small rows are weak evidence, so each batch is only so many times the last. */
  private static final int GROWTH = 4;

  /** Larger batches are no faster. */
  private static final int MOST_ROWS = 4_096;

  /** Huge values may follow small ones unannounced. So many of 256 kB still fit in 64 MB. */
  private static final int MOST_UNBOUNDED_ROWS = 256;

  private final int mostRows;
  private int rows = FIRST;
  private int rowsSeen;
  private long largestRowBytes = 1;

  BatchSizes(boolean hasUnboundedValues) {
    this.mostRows = hasUnboundedValues ? MOST_UNBOUNDED_ROWS : MOST_ROWS;
  }

  /** Notes a row, and returns whether it was the last of its batch. */
  boolean endsBatch(long rowBytes) {
    largestRowBytes = Math.max(largestRowBytes, rowBytes);
    return ++rowsSeen == rows;
  }

  /** Starts the next batch, and returns its number of rows. */
  int next() {
    long fitting = Math.max(1, BATCH_BYTES / largestRowBytes);
    rows = (int) Math.min(fitting, Math.min(mostRows, rows * GROWTH));
    rowsSeen = 0;
    // One huge row is forgotten by degrees, since others may be scattered after it.
    largestRowBytes = Math.max(1, largestRowBytes / 2);
    return rows;
  }
}
