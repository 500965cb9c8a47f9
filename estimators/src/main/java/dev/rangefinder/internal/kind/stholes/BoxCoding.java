package dev.rangefinder.internal.kind.stholes;

import dev.rangefinder.internal.space.Box;

/** Which boxes a bucket may have within its parent's, and how they are stored. */
sealed interface BoxCoding permits FloatCoding, QuantizedCoding {
  /** Returns the coding whose {@link #bitsForCoordinate} is {@code bits}. */
  static BoxCoding ofBits(int bits) {
    return bits == Float.SIZE || bits == Double.SIZE
        ? new FloatCoding(bits)
        : new QuantizedCoding(bits);
  }

  int bitsForCoordinate();

  /** Whether a box is stored relative to its parent's, and so shifts when it gets a new parent. */
  boolean isRelative();

  /** Returns the greatest box within {@code box} that can be stored. It may be empty. */
  Box snapIn(Box box, Box parent);

  /** Returns the least box round {@code box} that can be stored. */
  Box snapOut(Box box, Box parent);

  /** Moves each side to the nearest that can be stored, so that disjoint boxes stay disjoint. */
  Box quantize(Box box, Box parent);

  /** Writes a box that one of the methods above returned, and that is not empty. */
  void write(Box box, Box parent, BitStream out);

  Box read(Box parent, BitStream in);
}
