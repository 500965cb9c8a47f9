package dev.rangefinder.internal.kind.clusters.place;

import java.util.function.IntFunction;

/** A size in stored bytes and in heap once loaded. It serves as a limit and as a need. */
record StorageSize(long bytes, long heap) {
  /** Each try encodes a whole part, so a range longer than this is searched only roughly. */
  private static final int LONG_RANGE = 2000;

  /** The settings that a search may fall short by, for each such length. */
  private static final int SLACK = 4;

  boolean holds(StorageSize need) {
    return need.bytes <= bytes && need.heap <= heap;
  }

  StorageSize plus(StorageSize more) {
    return new StorageSize(bytes + more.bytes, heap + more.heap);
  }

  StorageSize less(StorageSize used) {
    return new StorageSize(bytes - used.bytes, heap - used.heap);
  }

  StorageSize times(double byteShare, double heapShare) {
    return new StorageSize((long) (bytes * byteShare), (long) (heap * heapShare));
  }

  /**
   * Returns the greatest setting from {@code least} to {@code most} whose need fits in this size,
   * or else the least.
   */
  int greatestFitting(int least, int most, IntFunction<StorageSize> need) {
    if (holds(need.apply(most))) {
      return most;
    }
    int low = least;

    int slack = (most - least) / LONG_RANGE * SLACK;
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
