package dev.rangefinder.internal.toolkit.io;

/**
 * One direction of an adaptive binary arithmetic code. Each method takes the value to write and
 * returns the value that was written or read, so that one routine describes a format both ways.
 * Reading ignores the value that it is given.
 */
public abstract sealed class Coder permits Encoder, Decoder {
  /** Probabilities are fractions of 2^16. */
  static final int PRECISION = 16;

  private static final int HALF = 1 << (PRECISION - 1);
  private static final int LEAST = 24;

  /** A context settles to the mean of about this many bits. */
  private static final int MEMORY = 127;

  /** Whether this reads. */
  public abstract boolean isReading();

  /** Codes a bit that is 1 with the given probability. */
  abstract boolean code(boolean bit, int probability);

  /** Codes a bit that is as likely 0 as 1. */
  public final boolean evenBit(boolean bit) {
    return code(bit, HALF);
  }

  /** Codes a bit that the caller's own model expects to be 1 with the given chance. */
  public final boolean expectedBit(boolean bit, double chance) {
    return code(bit, Math.max(LEAST, Math.min(2 * HALF - LEAST, (int) (chance * 2 * HALF))));
  }

  /**
   * Codes a bit by what has been seen in one context, and learns from it.
   *
   * @param contexts starts as zeros; each holds its probability less a half, above a byte that
   *     counts its uses
   */
  public final boolean bit(boolean bit, int[] contexts, int context) {
    int uses = contexts[context] & 0xFF;
    int probability = HALF + (contexts[context] >> 8);
    boolean coded = code(bit, probability);
    probability += ((coded ? 2 * HALF - LEAST : LEAST) - probability) / (uses + 2);
    contexts[context] = (probability - HALF) << 8 | Math.min(MEMORY, uses + 1);
    return coded;
  }

  /** Codes a number below 2^bits, in as many contexts from {@code offset} on. */
  public final int symbol(int value, int bits, int[] contexts, int offset) {
    int node = 1;
    for (int shift = bits - 1; shift >= 0; shift--) {
      node = 2 * node + (bit((value >> shift & 1) != 0, contexts, offset + node) ? 1 : 0);
    }
    return node - (1 << bits);
  }

  /**
   * Codes a number from {@code min} to {@code max} by halving; the first four halvings use 16
   * contexts from {@code offset} on.
   */
  public final long between(long value, long min, long max, int[] contexts, int offset) {
    long low = min;
    long high = max;
    for (int node = 1; low < high; ) {
      long middle = low + (high - low) / 2;
      boolean isAbove =
          node < 16 ? bit(value > middle, contexts, offset + node) : evenBit(value > middle);
      node = node < 16 ? 2 * node + (isAbove ? 1 : 0) : node;
      low = isAbove ? middle + 1 : low;
      high = isAbove ? high : middle;
    }
    return low;
  }

  /**
   * Codes a number below 2^24 as its length and its bits, in 64 contexts from {@code offset} on.
   */
  public final int unsigned(int value, int[] contexts, int offset) {
    int length = 0;
    while (length < 24 && bit((value + 1) >> (length + 1) != 0, contexts, offset + length)) {
      length++;
    }
    int coded = 1;
    for (int shift = length - 1; shift >= 0; shift--) {
      boolean next = ((value + 1) >> shift & 1) != 0;
      coded =
          2 * coded
              + ((coded == 1 ? bit(next, contexts, offset + 32 + length) : evenBit(next)) ? 1 : 0);
    }
    return coded - 1;
  }

  /** Codes a number of either sign, in 64 contexts from {@code offset} on. */
  public final int signed(int value, int[] contexts, int offset) {
    int size = unsigned(Math.abs(value), contexts, offset);
    return size != 0 && bit(value < 0, contexts, offset + 63) ? -size : size;
  }
}
