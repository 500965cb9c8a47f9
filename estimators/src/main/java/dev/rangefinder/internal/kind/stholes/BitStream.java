package dev.rangefinder.internal.kind.stholes;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import java.util.BitSet;

/** Numbers of any width, packed with no gaps. One stream is either written or read. */
final class BitStream {
  private final BitSet bits;
  private final long length;
  private int position;

  /** Starts a stream to write to. */
  BitStream() {
    this(new byte[0]);
  }

  /** Starts a stream to read from. */
  BitStream(byte[] bytes) {
    bits = BitSet.valueOf(bytes);
    length = (long) Byte.SIZE * bytes.length;
  }

  void write(long value, int width) {
    for (int i = 0; i < width; i++) {
      bits.set(position++, (value >>> i & 1) != 0);
    }
  }

  long read(int width) {
    checkArgument(position + width <= length, "the bytes end too soon");
    long value = 0;
    for (int i = 0; i < width; i++) {
      value |= bits.get(position++) ? 1L << i : 0;
    }
    return value;
  }

  boolean hasUnreadBytes() {
    return length - position >= Byte.SIZE;
  }

  byte[] toBytes() {
    return Arrays.copyOf(bits.toByteArray(), (position + Byte.SIZE - 1) / Byte.SIZE);
  }
}
