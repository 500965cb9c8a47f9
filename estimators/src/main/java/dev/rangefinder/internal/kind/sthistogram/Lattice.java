package dev.rangefinder.internal.kind.sthistogram;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.space.Box;
import java.util.List;

/** The lines on which buckets' sides lie, so that each is stored in two bytes. */
final class Lattice {
  static final int STEPS = 1 << Character.SIZE;

  private Lattice() {}

  /** Returns the last line at or below a coordinate, short of the cube's far side. */
  static int floor(double unit) {
    return Math.max(0, Math.min(STEPS - 1, (int) (unit * STEPS)));
  }

  /** Returns the least box round some points. It has a volume even if they are all equal. */
  static Box boxRound(List<double[]> points) {
    Box tight = Box.round(points);
    return Box.of(
        tight.dimensions(),
        d -> (double) floor(tight.low(d)) / STEPS,
        d -> (floor(tight.high(d)) + 1.0) / STEPS);
  }

  static void write(Box box, ByteWriter out) {
    for (int d = 0; d < box.dimensions(); d++) {
      out.writeShort((int) (box.low(d) * STEPS)).writeShort((int) (box.high(d) * STEPS) - 1);
    }
  }

  static Box read(int dimensions, ByteReader in) {
    double[] low = new double[dimensions];
    double[] high = new double[dimensions];
    for (int d = 0; d < dimensions; d++) {
      low[d] = (double) in.readShort() / STEPS;
      high[d] = (in.readShort() + 1.0) / STEPS;
    }
    return new Box(low, high);
  }
}
