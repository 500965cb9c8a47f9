package dev.rangefinder.internal.kind.clusters.place;

import static com.google.common.base.Preconditions.checkArgument;

/**
 * How many things a stored synopsis may unpack into. An arithmetic code can describe millions in a
 * few bytes, so damaged bytes could ask for any amount of memory; the writer pads to keep within
 * this.
 */
final class Allowance {
  private static final int ITEMS_PER_BYTE = 8;

  private final long limit;
  private long used;

  private Allowance(long limit) {
    this.limit = limit;
  }

  static Allowance unlimited() {
    return new Allowance(Long.MAX_VALUE);
  }

  static Allowance forBytes(int bytes) {
    return new Allowance((long) ITEMS_PER_BYTE * bytes);
  }

  void spend(long items) {
    used += items;
    checkArgument(used <= limit, "the synopsis unpacks into more than its size allows");
  }

  /** The fewest stored bytes that allow what has been spent. */
  int leastBytes() {
    return (int) ((used + ITEMS_PER_BYTE - 1) / ITEMS_PER_BYTE);
  }
}
