package dev.rangefinder.internal.toolkit.io;

/**
 * The reading side of the arithmetic code. It reads just the bytes that an {@link Encoder} wrote.
 */
public final class Decoder extends Coder {
  private final ByteReader in;
  private long low;
  private long high = 0xFFFFFFFFL;
  private long point;

  /** Starts at a reader's position. */
  public Decoder(ByteReader in) {
    this.in = in;
    point = Integer.toUnsignedLong(in.readInt());
  }

  @Override
  public boolean isReading() {
    return true;
  }

  @Override
  boolean code(boolean ignored, int probability) {
    long middle = low + (((high - low) * probability) >>> PRECISION);
    boolean bit = point <= middle;
    low = bit ? low : middle + 1;
    high = bit ? middle : high;
    while ((low ^ high) >>> 24 == 0) {
      low = low << 8 & 0xFFFFFFFFL;
      high = (high << 8 & 0xFFFFFFFFL) | 0xFF;
      point = (point << 8 & 0xFFFFFFFFL) | in.readByte();
    }
    return bit;
  }
}
