package dev.rangefinder.internal.kind.stholes;

import dev.rangefinder.internal.toolkit.space.Box;

/** The absolute coordinates of STHoles, in single or double precision. */
record FloatCoding(int bitsForCoordinate) implements BoxCoding {
  @Override
  public boolean isRelative() {
    return false;
  }

  @Override
  public Box snapIn(Box box, Box parent) {
    return Box.of(box.dimensions(), d -> above(box.low(d)), d -> below(box.high(d)));
  }

  @Override
  public Box snapOut(Box box, Box parent) {
    return Box.of(box.dimensions(), d -> below(box.low(d)), d -> above(box.high(d)));
  }

  @Override
  public Box quantize(Box box, Box parent) {
    return Box.of(box.dimensions(), d -> nearest(box.low(d)), d -> nearest(box.high(d)));
  }

  @Override
  public void write(Box box, Box parent, BitStream out) {
    for (int d = 0; d < box.dimensions(); d++) {
      out.write(toBits(box.low(d)), bitsForCoordinate);
      out.write(toBits(box.high(d)), bitsForCoordinate);
    }
  }

  @Override
  public Box read(Box parent, BitStream in) {
    double[] low = new double[parent.dimensions()];
    double[] high = new double[parent.dimensions()];
    for (int d = 0; d < low.length; d++) {
      low[d] = fromBits(in.read(bitsForCoordinate));
      high[d] = fromBits(in.read(bitsForCoordinate));
    }
    return new Box(low, high);
  }

  private boolean isSingle() {
    return bitsForCoordinate == Float.SIZE;
  }

  private double nearest(double value) {
    return isSingle() ? (float) value : value;
  }

  private double above(double value) {
    return nearest(value) < value ? Math.nextUp((float) value) : nearest(value);
  }

  private double below(double value) {
    return nearest(value) > value ? Math.nextDown((float) value) : nearest(value);
  }

  private long toBits(double value) {
    return isSingle() ? Float.floatToIntBits((float) value) : Double.doubleToLongBits(value);
  }

  private double fromBits(long bits) {
    return isSingle() ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
  }
}
