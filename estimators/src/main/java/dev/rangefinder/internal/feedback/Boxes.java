package dev.rangefinder.internal.feedback;

import dev.rangefinder.internal.toolkit.space.Box;
import java.util.stream.IntStream;

/** Measures boxes axis by axis, since a filter's sides may be infinite and its volume with them. */
final class Boxes {
  private Boxes() {}

  static Box empty(int dimensions) {
    return new Box(new double[dimensions], new double[dimensions]);
  }

  static double middle(Box box, int axis) {
    return box.low(axis) + box.width(axis) / 2;
  }

  static boolean hasVolume(Box box) {
    return IntStream.range(0, box.dimensions()).allMatch(axis -> box.width(axis) > 0);
  }

  /** The share of a box's volume that lies in another. */
  static double shareIn(Box box, Box other) {
    double share = 1;
    for (int axis = 0; axis < box.dimensions(); axis++) {
      double overlap =
          Math.min(box.high(axis), other.high(axis)) - Math.max(box.low(axis), other.low(axis));
      share *= overlap > 0 ? overlap / box.width(axis) : 0;
    }
    return share;
  }
}
