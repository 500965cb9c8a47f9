package dev.rangefinder.internal.toolkit.io;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Reads what a {@link ByteWriter} wrote. Damaged input gives an {@link IllegalArgumentException},
 * and no length is believed unless the bytes for it are there.
 */
public final class ByteReader {
  private final byte[] bytes;
  private int position;

  /** Starts at the first byte. */
  public ByteReader(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Reads a byte, as 0 to 255. */
  public int readByte() {
    checkArgument(position < bytes.length, "the bytes end too soon");
    return bytes[position++] & 0xFF;
  }

  /** Reads what {@link ByteWriter#writeUnsigned} wrote. */
  public long readUnsigned() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int next = readByte();
      value |= (long) (next & 0x7F) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    throw new IllegalArgumentException("a number is too long");
  }

  /** Reads an unsigned number that must not exceed {@code max}. */
  public long readAtMost(long max) {
    long value = readUnsigned();
    checkArgument(value >= 0 && value <= max, "%s is out of range", value);
    return value;
  }

  /** Reads an unsigned number that must be less than {@code size}. */
  public int readIndex(int size) {
    return (int) readAtMost(size - 1);
  }

  /** Reads the length of a list whose items each take a byte or more. */
  public int readLength() {
    long length = readUnsigned();
    checkArgument(length >= 0 && length <= remaining(), "a length of %s runs past the end", length);
    return (int) length;
  }

  /** Reads what {@link ByteWriter#writeSigned} wrote. */
  public long readSigned() {
    long value = readUnsigned();
    return (value >>> 1) ^ -(value & 1);
  }

  /** Reads two bytes, as 0 to 65,535. */
  public int readShort() {
    return readByte() << 8 | readByte();
  }

  /** Reads four bytes. */
  public int readInt() {
    return readByte() << 24 | readByte() << 16 | readByte() << 8 | readByte();
  }

  /** Reads eight bytes. */
  public long readLong() {
    return (long) readInt() << 32 | Integer.toUnsignedLong(readInt());
  }

  /** Reads four bytes, which may hold NaN. */
  public float readFloat() {
    return Float.intBitsToFloat(readInt());
  }

  /** Reads eight bytes, which may hold NaN. */
  public double readDouble() {
    return Double.longBitsToDouble(readLong());
  }

  /** Reads what {@link ByteWriter#writeDecimal} wrote. */
  public double readDecimal() {
    long packed = readSigned();
    int scale = (int) (packed & 15);
    if (scale == ByteWriter.RAW_DOUBLE) {
      return readDouble();
    }
    double power = 1;
    for (int i = 0; i < scale; i++) {
      power *= 10;
    }
    return (packed >> 4) / power;
  }

  /** Reads what {@link ByteWriter#writeBytes} wrote. */
  public byte[] readBytes() {
    return readRaw(readLength());
  }

  /** Reads a stated number of bytes. */
  public byte[] readRaw(int length) {
    checkArgument(length >= 0 && length <= remaining(), "the bytes end too soon");
    position += length;
    return Arrays.copyOfRange(bytes, position - length, position);
  }

  /** Reads what {@link ByteWriter#writeString} wrote. */
  public String readString() {
    int length = readLength();
    position += length;
    return new String(bytes, position - length, length, StandardCharsets.UTF_8);
  }

  /** The number of bytes not yet read. */
  public int remaining() {
    return bytes.length - position;
  }
}
