package dev.rangefinder.internal.rows;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.toolkit.io.Coder;

/** An adaptive code for unsigned 64-bit numbers: the length in bits, and then the bits. */
final class WholeNumbers {
  /** After its leading one, this many of a number's bits are worth predicting. */
  private static final int PREDICTED_BITS = 2;

  private final Coder coder;
  private final int[] lengths = new int[2 * Long.SIZE];
  private final int[] leadingBits = new int[(Long.SIZE + 1) << PREDICTED_BITS];

  WholeNumbers(Coder coder) {
    this.coder = coder;
  }

  long code(long value) {
    int length = coder.symbol(Long.SIZE - Long.numberOfLeadingZeros(value), 7, lengths, 0);
    checkArgument(length <= Long.SIZE, "a number is too long");
    long coded = Math.min(length, 1);
    for (int shift = length - 2; shift >= 0; shift--) {
      boolean bit = (value >>> shift & 1) != 0;
      bit =
          length - 2 - shift < PREDICTED_BITS
              ? coder.bit(bit, leadingBits, (length << PREDICTED_BITS) + (int) coded)
              : coder.evenBit(bit);
      coded = 2 * coded + (bit ? 1 : 0);
    }
    return coded;
  }

  long codeSigned(long value) {
    long coded = code((value << 1) ^ (value >> 63));
    return (coded >>> 1) ^ -(coded & 1);
  }

  /** Codes a number from 0 to {@code max}. */
  int codeAtMost(int value, int max) {
    long coded = code(value);
    checkArgument(coded >= 0 && coded <= max, "%s is out of range", coded);
    return (int) coded;
  }
}
