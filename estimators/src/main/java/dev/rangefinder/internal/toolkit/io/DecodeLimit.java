package dev.rangefinder.internal.toolkit.io;

import static com.google.common.base.Preconditions.checkArgument;

/**
 * Bounds the time and heap of reading a synopsis by its stored size. An arithmetic code can
 * describe millions of things in a few bytes, so damaged bytes could otherwise ask for any amount.
 * A writer spends without a limit, and pads its output until a reader's limit allows as much.
 */
public final class DecodeLimit {
  private static final long WORK_PER_BYTE = 50_000;
  private static final long HEAP_PER_BYTE = 64;
  private static final long MAX_WORK = 5_000_000_000L;

  private final DecodeCost limit;
  private DecodeCost spent = new DecodeCost(0, 0);

  /**
   * What reading something takes.
   *
   * @param work in units of about a nanosecond
   * @param heap the bytes that stay in use afterwards
   */
  public record DecodeCost(long work, long heap) {
    public DecodeCost plus(DecodeCost more) {
      return new DecodeCost(work + more.work, heap + more.heap);
    }

    /** The fewest stored bytes that allow this. */
    public int leastBytes() {
      return (int)
          Math.max(
              (work + WORK_PER_BYTE - 1) / WORK_PER_BYTE,
              (heap + HEAP_PER_BYTE - 1) / HEAP_PER_BYTE);
    }
  }

  private DecodeLimit(long work, long heap) {
    limit = new DecodeCost(work, heap);
  }

  public static DecodeLimit unlimited() {
    return new DecodeLimit(Long.MAX_VALUE, Long.MAX_VALUE);
  }

  public static DecodeLimit forBytes(int bytes) {
    return new DecodeLimit(Math.min(MAX_WORK, WORK_PER_BYTE * bytes), HEAP_PER_BYTE * bytes);
  }

  public DecodeCost spent() {
    return spent;
  }

  /** Whether a total cost is within this limit. */
  public boolean allows(DecodeCost total) {
    return total.work <= limit.work && total.heap <= limit.heap;
  }

  /** Adds to what is spent, and throws {@link IllegalArgumentException} past the limit. */
  public void spend(DecodeCost cost) {
    spent = spent.plus(cost);
    checkArgument(allows(spent), "the synopsis unpacks into more than its size allows");
  }

  /** Spends a word of heap on each of so many nodes, coordinates or codes. */
  public void spendItems(long items) {
    spend(new DecodeCost(0, Long.BYTES * items));
  }
}
