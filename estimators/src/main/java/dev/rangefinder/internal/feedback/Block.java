package dev.rangefinder.internal.feedback;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A box that holds its lower faces and not its upper ones, so that its halves share no point. */
record Block(double[] low, double[] high) {
  int dimensions() {
    return low.length;
  }

  double width(int axis) {
    return high[axis] - low[axis];
  }

  double middle(int axis) {
    return low[axis] + width(axis) / 2;
  }

  /** Whether it has a volume. */
  boolean isProper() {
    return IntStream.range(0, dimensions()).allMatch(axis -> width(axis) > 0);
  }

  Block with(int axis, double from, double to) {
    Block block = new Block(low.clone(), high.clone());
    block.low[axis] = from;
    block.high[axis] = to;
    return block;
  }

  Block half(int axis, boolean isUpper) {
    return isUpper ? with(axis, middle(axis), high[axis]) : with(axis, low[axis], middle(axis));
  }

  Block intersection(Block other) {
    Block both = new Block(new double[dimensions()], new double[dimensions()]);
    Arrays.setAll(both.low, axis -> Math.max(low[axis], other.low[axis]));
    Arrays.setAll(both.high, axis -> Math.min(high[axis], other.high[axis]));
    return both;
  }

  /** The share of this block's volume that lies in another. */
  double shareIn(Block other) {
    double share = 1;
    for (int axis = 0; axis < low.length; axis++) {
      double overlap =
          Math.min(high[axis], other.high[axis]) - Math.max(low[axis], other.low[axis]);
      share *= overlap > 0 ? overlap / width(axis) : 0;
    }
    return share;
  }
}
