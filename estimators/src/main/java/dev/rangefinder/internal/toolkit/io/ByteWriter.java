package dev.rangefinder.internal.toolkit.io;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Writes numbers and text into a growing array, for a {@link ByteReader}. */
public final class ByteWriter {
  /** Marks a number that has no short decimal form. */
  static final int RAW_DOUBLE = 15;

  private byte[] bytes = new byte[64];
  private int size;

  /** Writes the low eight bits. */
  public ByteWriter writeByte(int value) {
    if (size == bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * size);
    }
    bytes[size++] = (byte) value;
    return this;
  }

  /** Writes seven bits a byte, lowest first, so that small numbers are short. */
  public ByteWriter writeUnsigned(long value) {
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      writeByte((int) rest | 0x80);
    }
    return writeByte((int) rest);
  }

  /** Writes a number so that those near zero are short. */
  public ByteWriter writeSigned(long value) {
    return writeUnsigned((value << 1) ^ (value >> 63));
  }

  /** Writes the low sixteen bits, highest first. */
  public ByteWriter writeShort(int value) {
    return writeByte(value >>> 8).writeByte(value);
  }

  /** Writes four bytes, highest first. */
  public ByteWriter writeInt(int value) {
    for (int shift = 24; shift >= 0; shift -= 8) {
      writeByte(value >>> shift);
    }
    return this;
  }

  /** Writes eight bytes, highest first. */
  public ByteWriter writeLong(long value) {
    return writeInt((int) (value >>> 32)).writeInt((int) value);
  }

  /** Writes four bytes. */
  public ByteWriter writeFloat(float value) {
    return writeInt(Float.floatToIntBits(value));
  }

  /** Writes eight bytes. */
  public ByteWriter writeDouble(double value) {
    return writeLong(Double.doubleToLongBits(value));
  }

  /** Writes any double exactly, in few bytes if it has few decimal digits. */
  public ByteWriter writeDecimal(double value) {
    double power = 1;
    for (int scale = 0; scale < RAW_DOUBLE && Math.abs(value * power) < 0x1p52; scale++) {
      long digits = Math.round(value * power);
      if (digits / power == value) {
        return writeSigned(digits << 4 | scale);
      }
      power *= 10;
    }
    return writeSigned(RAW_DOUBLE).writeDouble(value);
  }

  /** Writes the length, then the bytes. */
  public ByteWriter writeBytes(byte[] value) {
    return writeUnsigned(value.length).writeRaw(value);
  }

  /** Writes the bytes alone. */
  public ByteWriter writeRaw(byte[] value) {
    if (size + value.length > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(2 * size, size + value.length));
    }
    System.arraycopy(value, 0, bytes, size, value.length);
    size += value.length;
    return this;
  }

  /** Writes text as UTF-8 behind its length. */
  public ByteWriter writeString(String value) {
    return writeBytes(value.getBytes(StandardCharsets.UTF_8));
  }

  /** The number of bytes written. */
  public int size() {
    return size;
  }

  /** Returns a copy of the bytes written. */
  public byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }
}
