package dev.rangefinder.internal.survey;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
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
  private final PriorityQueue<Entry> entries = new PriorityQueue<>(Comparator.reverseOrder());
  private long bytes;

  /** The lowest ticket turned away. Forks read it while merges lower it. */
  private volatile long limit;

  RowSample(RowCodec codec, int maxRows, long limit) {
    this.codec = codec;
    this.maxRows = maxRows;
    this.limit = limit;
  }

  RowSample fork() {
    return new RowSample(codec, maxRows, limit);
  }

  void offer(long ticket, @Nullable Object[] row) {
    if (ticket < limit) {
      add(new Entry(ticket, codec.pack(row)));
      trim();
    }
  }

  void merge(RowSample other) {
    limit = Math.min(limit, other.limit);
    for (Entry entry : other.entries) {
      if (entry.ticket < limit) {
        add(entry);
        trim();
      }
    }
    trim();
  }

  private void add(Entry entry) {
    entries.add(entry);
    bytes += weight(entry);
  }

  private void trim() {
    while (entries.size() > maxRows
        || (bytes > MAX_BYTES && entries.size() > 1)
        || (!entries.isEmpty() && entries.element().ticket >= limit)) {
      Entry last = entries.remove();
      bytes -= weight(last);
      limit = Math.min(limit, last.ticket);
    }
  }

  /** Builders spread a row over arrays of doubles, so it weighs at least that much. */
  private int weight(Entry entry) {
    return ENTRY_OVERHEAD + Math.max(entry.row.length, Double.BYTES * codec.columns().size());
  }

  /** The packed rows in the order of their tickets. */
  List<byte[]> packedRows() {
    return entries.stream().sorted().map(Entry::row).toList();
  }

  private record Entry(long ticket, byte[] row) implements Comparable<Entry>, Serializable {
    @Override
    public int compareTo(Entry other) {
      return Long.compare(ticket, other.ticket);
    }
  }
}
