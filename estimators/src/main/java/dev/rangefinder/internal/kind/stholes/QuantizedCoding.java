package dev.rangefinder.internal.kind.stholes;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.toolkit.space.Box;

/**
 * The quantized relative coordinates of STHoles+: each side lies on a grid of 2^bits cells across
 * the parent.
 */
record QuantizedCoding(int bitsForCoordinate, boolean mergesOnlyLeaves) implements BoxCoding {
  static final int MIN_BITS = 2;
  static final int MAX_BITS = 30;

  private static final int MERGES_ANY = 0x80;

  QuantizedCoding {
    checkArgument(
        bitsForCoordinate >= MIN_BITS && bitsForCoordinate <= MAX_BITS,
        "a coordinate cannot have %s bits",
        bitsForCoordinate);
  }

  static QuantizedCoding ofCode(int code) {
    return new QuantizedCoding(code & ~MERGES_ANY, (code & MERGES_ANY) == 0);
  }

  @Override
  public int code() {
    return bitsForCoordinate | (mergesOnlyLeaves ? 0 : MERGES_ANY);
  }

  @Override
  public boolean isRelative() {
    return true;
  }

  /** Figure 16, with the start rounded up and the end down. */
  @Override
  public Box snapIn(Box box, Box parent) {
    return Box.of(
        box.dimensions(),
        d -> line(parent, d, lineAbove(parent, d, box.low(d))),
        d -> line(parent, d, lineBelow(parent, d, box.high(d))));
  }

  /** Figure 17, with the start rounded down and the end up. */
  @Override
  public Box snapOut(Box box, Box parent) {
    return Box.of(
        box.dimensions(),
        d -> line(parent, d, lineBelow(parent, d, box.low(d))),
        d -> line(parent, d, lineAbove(parent, d, box.high(d))));
  }

  @Override
  public Box quantize(Box box, Box parent) {
    return Box.of(
        box.dimensions(),
        d -> line(parent, d, nearestLine(parent, d, box.low(d))),
        d -> line(parent, d, nearestLine(parent, d, box.high(d))));
  }

  /** Equations 4 and 5. */
  @Override
  public void write(Box box, Box parent, BitStream out) {
    for (int d = 0; d < box.dimensions(); d++) {
      out.write(nearestLine(parent, d, box.low(d)), bitsForCoordinate);
      out.write(nearestLine(parent, d, box.high(d)) - 1, bitsForCoordinate);
    }
  }

  @Override
  public Box read(Box parent, BitStream in) {
    double[] low = new double[parent.dimensions()];
    double[] high = new double[parent.dimensions()];
    for (int d = 0; d < low.length; d++) {
      low[d] = line(parent, d, (int) in.read(bitsForCoordinate));
      high[d] = line(parent, d, (int) in.read(bitsForCoordinate) + 1);
    }
    return new Box(low, high);
  }

  private int resolution() {
    return 1 << bitsForCoordinate;
  }

  private double line(Box parent, int d, int index) {
    double line = parent.low(d) + parent.width(d) * index / resolution();
    return index == resolution() ? parent.high(d) : Math.min(line, parent.high(d));
  }

  /** The first line not below a value. Dividing instead would round a line to its neighbour. */
  private int lineAbove(Box parent, int d, double value) {
    int low = 0;
    int high = resolution();
    if (value >= parent.high(d)) {
      return high;
    }
    while (low < high && value > parent.low(d)) {
      int middle = (low + high) >>> 1;
      if (line(parent, d, middle) < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private int lineBelow(Box parent, int d, double value) {
    int above = lineAbove(parent, d, value);
    return above > 0 && line(parent, d, above) > value ? above - 1 : above;
  }

  private int nearestLine(Box parent, int d, double value) {
    int above = lineAbove(parent, d, value);
    return above > 0 && value - line(parent, d, above - 1) < line(parent, d, above) - value
        ? above - 1
        : above;
  }
}
