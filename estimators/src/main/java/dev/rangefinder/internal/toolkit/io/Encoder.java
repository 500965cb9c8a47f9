package dev.rangefinder.internal.toolkit.io;

/**
 * The writing side of the arithmetic code. It narrows a 32-bit interval and sends its settled
 * bytes.
 */
public final class Encoder extends Coder {
  private final ByteWriter out = new ByteWriter();
  private long low;
  private long high = 0xFFFFFFFFL;

  @Override
  public boolean isReading() {
    return false;
  }

  @Override
  boolean code(boolean bit, int probability) {
    long middle = low + (((high - low) * probability) >>> PRECISION);
    low = bit ? low : middle + 1;
    high = bit ? middle : high;
    while ((low ^ high) >>> 24 == 0) {
      out.writeByte((int) (low >>> 24));
      low = low << 8 & 0xFFFFFFFFL;
      high = (high << 8 & 0xFFFFFFFFL) | 0xFF;
    }
    return bit;
  }

  /** The number of bytes that {@link #finish} would return. */
  public int size() {
    return out.size() + Integer.BYTES;
  }

  /** Ends the code and returns it. */
  public byte[] finish() {
    return out.writeInt((int) low).toBytes();
  }
}
