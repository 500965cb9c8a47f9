package dev.rangefinder.internal.kind.clusters.values;

/**
 * What reading a stored partition takes. An arithmetic code can describe a great deal in a few
 * bytes, so damaged bytes could ask for any amount of time and memory. Both are therefore tied to
 * the stored size, and the writer pads to keep within them.
 *
 * @param work in units of about a nanosecond
 * @param heap the bytes that stay in use afterwards
 */
record Effort(long work, long heap) {
  static final Effort UNLIMITED = new Effort(Long.MAX_VALUE, Long.MAX_VALUE);

  private static final long WORK_PER_BYTE = 50_000;
  private static final long HEAP_PER_BYTE = 64;
  private static final long MAX_WORK = 5_000_000_000L;

  /** The most that so many stored bytes may ask for. */
  static Effort allowedFor(int bytes) {
    return new Effort(Math.min(MAX_WORK, WORK_PER_BYTE * bytes), HEAP_PER_BYTE * bytes);
  }

  Effort plus(Effort more) {
    return new Effort(work + more.work, heap + more.heap);
  }

  boolean isWithin(Effort limit) {
    return work <= limit.work && heap <= limit.heap;
  }

  /** The fewest stored bytes that allow this. */
  int leastBytes() {
    return (int) Math.max(work / WORK_PER_BYTE, heap / HEAP_PER_BYTE) + 1;
  }
}
