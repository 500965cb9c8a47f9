package dev.rangefinder.internal.kind.stholes;

import dev.rangefinder.internal.toolkit.space.Box;

/** Which boxes a bucket may have within its parent's, and how they are stored. */
sealed interface BoxCoding permits FloatCoding, QuantizedCoding {
  /** Returns the coding whose {@link #code} is given. */
  static BoxCoding ofCode(int code) {
    return code == Float.SIZE || code == Double.SIZE
        ? new FloatCoding(code)
        : QuantizedCoding.ofCode(code);
  }

  /** The byte that stands for this coding. */
  default int code() {
    return bitsForCoordinate();
  }

  /** Whether merges must leave every other bucket with the parent that it has. */
  default boolean mergesOnlyLeaves() {
    return false;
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
