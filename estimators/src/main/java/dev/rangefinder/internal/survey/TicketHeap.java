package dev.rangefinder.internal.survey;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjLongConsumer;

/**
 * Packed rows in a binary heap, the highest ticket on top. The tickets lie side by side in one
 * array, where a queue of objects would miss the cache at every comparison.
 */
final class TicketHeap implements Serializable {
  private static final long serialVersionUID = 1;

  private long[] tickets = new long[16];
  private byte[][] rows = new byte[16][];
  private int size;

  int size() {
    return size;
  }

  long topTicket() {
    return tickets[0];
  }

  void add(long ticket, byte[] row) {
    if (size == tickets.length) {
      tickets = Arrays.copyOf(tickets, size + size / 2);
      rows = Arrays.copyOf(rows, tickets.length);
    }
    int at = size++;
    for (; at > 0 && tickets[(at - 1) / 2] < ticket; at = (at - 1) / 2) {
      put(at, tickets[(at - 1) / 2], rows[(at - 1) / 2]);
    }
    put(at, ticket, row);
  }

  byte[] removeTop() {
    byte[] top = rows[0];
    size--;
    int at = 0;
    for (int child = 1; child < size; child = 2 * at + 1) {
      child += child + 1 < size && tickets[child + 1] > tickets[child] ? 1 : 0;
      if (tickets[child] <= tickets[size]) {
        break;
      }
      put(at, tickets[child], rows[child]);
      at = child;
    }
    put(at, tickets[size], rows[size]);
    Arrays.fill(rows, size, size + 1, null);
    return top;
  }

  void forEach(ObjLongConsumer<byte[]> action) {
    for (int i = 0; i < size; i++) {
      action.accept(rows[i], tickets[i]);
    }
  }

  /** The rows, from the lowest ticket to the highest. */
  List<byte[]> ascending() {
    TicketHeap copy = new TicketHeap();
    forEach((row, ticket) -> copy.add(ticket, row));
    byte[][] sorted = new byte[size][];
    for (int i = size - 1; i >= 0; i--) {
      sorted[i] = copy.removeTop();
    }
    return List.of(sorted);
  }

  private void put(int at, long ticket, byte[] row) {
    tickets[at] = ticket;
    rows[at] = row;
  }
}
