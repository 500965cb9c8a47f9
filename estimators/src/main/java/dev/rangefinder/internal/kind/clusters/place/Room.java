package dev.rangefinder.internal.kind.clusters.place;

import java.util.function.IntFunction;

/** Stored bytes, and bytes of heap once loaded: what a part may take, or what it does. */
record Room(long bytes, long heap) {
  boolean holds(Room need) {
    return need.bytes <= bytes && need.heap <= heap;
  }

  Room plus(Room more) {
    return new Room(bytes + more.bytes, heap + more.heap);
  }

  Room less(Room used) {
    return new Room(bytes - used.bytes, heap - used.heap);
  }

  Room times(double byteShare, double heapShare) {
    return new Room((long) (bytes * byteShare), (long) (heap * heapShare));
  }

  /**
   * Returns the greatest setting from {@code least} to {@code most} whose need this holds, or else
   * the least.
   */
  int greatestFitting(int least, int most, IntFunction<Room> need) {
    if (holds(need.apply(most))) {
      return most;
    }
    int low = least;
    // Each try encodes the whole part, so a long range is searched only to one part in 500.
    int slack = (most - least) / 2000 * 4;
    for (int high = most - 1; high - low > slack; ) {
      int middle = (low + high + 1) >> 1;
      if (holds(need.apply(middle))) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }
}
