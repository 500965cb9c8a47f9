package dev.rangefinder.internal.survey;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A uniform sample, bounded in rows and in bytes. Each row draws a ticket, and the sample is the
 * longest run of lowest tickets that fits, so it does not depend on the order of merging.
 */
final class RowSample implements Serializable {
  private static final long serialVersionUID = 1;
  private static final long MAX_BYTES = 40 << 20;
  private static final int ENTRY_OVERHEAD = 48;

  private final RowCodec codec;
  private final int maxRows;
  private final boolean isShared;
  private final TicketHeap entries = new TicketHeap();
  private long bytes;

  /** The lowest ticket turned away. Most rows need only be compared with it. */
  private volatile long limit = Long.MAX_VALUE;

  RowSample(RowCodec codec, int maxRows, boolean isShared) {
    this.codec = codec;
    this.maxRows = maxRows;
    this.isShared = isShared;
  }

  RowSample fork() {
    return isShared ? this : new RowSample(codec, maxRows, false);
  }

  void offer(long ticket, @Nullable Object[] row) {
    if (ticket < limit) {
      add(codec.pack(row), ticket);
    }
  }

  void merge(RowSample other) {
    if (!isShared) {
      limit = Math.min(limit, other.limit);
      other.entries.forEach(this::add);
      trim();
    }
  }

  private synchronized void add(byte[] row, long ticket) {
    if (ticket < limit) {
      entries.add(ticket, row);
      bytes += weight(row);
      trim();
    }
  }

  private void trim() {
    while (entries.size() > maxRows
        || (bytes > MAX_BYTES && entries.size() > 1)
        || (entries.size() > 0 && entries.topTicket() >= limit)) {
      limit = Math.min(limit, entries.topTicket());
      bytes -= weight(entries.removeTop());
    }
  }

  /** Builders spread a row over arrays of doubles, so it weighs at least that much. */
  private int weight(byte[] row) {
    return ENTRY_OVERHEAD + Math.max(row.length, Double.BYTES * codec.columns().size());
  }

  /** The packed rows in the order of their tickets. */
  List<byte[]> packedRows() {
    return entries.ascending();
  }
}
