package dev.rangefinder.internal.survey;

import com.google.common.primitives.Ints;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A uniform sample, bounded in rows and in bytes. Each row draws a ticket, and the sample is the
 * longest run of lowest tickets that fits, so it does not depend on the order of merging.
 */
final class SurveySample implements Serializable {
  private static final long serialVersionUID = 1;
  private static final long MAX_BYTES = 40 << 20;
  private static final int ENTRY_OVERHEAD = 48;

  /** It grows by this share past its bounds before it is cut, so that a cut drops many rows. */
  private static final double SLACK = 0.125;

  /** A cut finds its place to one in so many of the tickets that are left. */
  private static final int BINS = 1024;

  private final RowCodec codec;
  private final int maxRows;
  private final boolean isShared;

  // The rows in no order. A cut reads only the first two arrays, which spares it the cache's
  // misses.
  private long[] tickets = new long[16];
  private int[] weights = new int[16];
  private byte[][] rows = new byte[16][];
  private int size;
  private long bytes;

  /** No ticket from here on is in the sample. Most rows need only be compared with it. */
  private volatile long limit = Long.MAX_VALUE;

  SurveySample(RowCodec codec, int maxRows, boolean isShared) {
    this.codec = codec;
    this.maxRows = maxRows;
    this.isShared = isShared;
  }

  SurveySample fork() {
    return isShared ? this : new SurveySample(codec, maxRows, false);
  }

  void offer(long ticket, @Nullable Object[] row) {
    if (ticket < limit) {
      add(codec.pack(row), ticket);
    }
  }

  void merge(SurveySample other) {
    if (!isShared) {
      keepBelow(Math.min(limit, other.limit));
      for (int i = 0; i < other.size; i++) {
        add(other.rows[i], other.tickets[i]);
      }
    }
  }

  private synchronized void add(byte[] row, long ticket) {
    if (ticket >= limit) {
      return;
    } else if (size == tickets.length) {
      tickets = Arrays.copyOf(tickets, size + size / 2);
      weights = Arrays.copyOf(weights, tickets.length);
      rows = Arrays.copyOf(rows, tickets.length);
    }
    tickets[size] = ticket;
    weights[size] = weight(row);
    bytes += weights[size];
    rows[size++] = row;
    if (size > (1 + SLACK) * maxRows + 1 || bytes > (1 + SLACK) * MAX_BYTES) {
      cut();
    }
  }

  /** Drops the bins of tickets past the first one that does not fit. */
  private void cut() {
    long width = Long.divideUnsigned(limit - Long.MIN_VALUE, BINS) + 1;
    int[] counts = new int[BINS];
    long[] sums = new long[BINS];
    for (int i = 0; i < size; i++) {
      int bin = (int) Math.min(BINS - 1, (tickets[i] - (double) Long.MIN_VALUE) / width);
      counts[bin]++;
      sums[bin] += weights[i];
    }
    int bin = 0;
    for (long count = 0, sum = 0; bin < BINS && fits(count, sum); bin++) {
      count += counts[bin];
      sum += sums[bin];
    }
    // One more bin allows for the rounding above.
    if (bin + 1 < BINS) {
      keepBelow(Long.MIN_VALUE + (bin + 1) * width);
    }
  }

  private boolean fits(long count, long weight) {
    return count <= maxRows && (weight <= MAX_BYTES || count == 1);
  }

  private void keepBelow(long newLimit) {
    limit = newLimit;
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (tickets[i] < newLimit) {
        tickets[kept] = tickets[i];
        weights[kept] = weights[i];
        rows[kept++] = rows[i];
      } else {
        bytes -= weights[i];
      }
    }
    Arrays.fill(rows, kept, size, null);
    size = kept;
  }

  /** Builders spread a row over arrays of doubles, so it weighs at least that much. */
  private int weight(byte[] row) {
    return ENTRY_OVERHEAD + Math.max(row.length, Double.BYTES * codec.columns().size());
  }

  /** The packed rows in the order of their tickets. */
  List<byte[]> packedRows() {
    List<byte[]> kept = new ArrayList<>();
    long weight = 0;
    for (int row : byTicket()) {
      weight += weights[row];
      if (!fits(kept.size() + 1L, weight)) {
        break;
      }
      kept.add(rows[row]);
    }
    return kept;
  }

  /** Java sorts only plain numbers quickly, so each row's index rides in its ticket's last bits. */
  private int[] byTicket() {
    long indexBits = 2L * Integer.highestOneBit(size + 1) - 1;
    int[] order =
        IntStream.range(0, size)
            .mapToLong(row -> (tickets[row] & ~indexBits) | row)
            .sorted()
            .mapToInt(tagged -> (int) (tagged & indexBits))
            .toArray();
    // The few tickets that differ only in those bits are neighbours by now.
    for (int i = 1; i < size; i++) {
      for (int at = i; at > 0 && tickets[order[at - 1]] > tickets[order[at]]; at--) {
        Ints.reverse(order, at - 1, at + 1);
      }
    }
    return order;
  }
}
