package dev.rangefinder.internal.kind.synthesis;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.point.PackedPoints;
import dev.rangefinder.internal.toolkit.space.Space;
import java.util.ArrayList;
import java.util.List;

/**
 * All that is stored beside the sample, so that the same points are generated on every reading.
 *
 * @param factor how many points are generated for each sampled one
 * @param epsilon the imbalance that the holistic random placement accepts
 */
record SynthesisSettings(
    Placement placement, Spread spread, int factor, double epsilon, long seed) {
  static final int MAX_FACTOR = 50;
  static final int BYTES = 15;

  static SynthesisSettings read(ByteReader in) {
    return new SynthesisSettings(
        Placement.values()[in.readIndex(Placement.values().length)],
        Spread.values()[in.readIndex(Spread.values().length)],
        (int) in.readAtMost(MAX_FACTOR),
        in.readFloat(),
        in.readLong());
  }

  void write(ByteWriter out) {
    out.writeUnsigned(placement.ordinal()).writeUnsigned(spread.ordinal()).writeUnsigned(factor);
    out.writeFloat((float) epsilon).writeLong(seed);
  }

  /** Returns the sample and its generated points, which are no more than the rows it leaves out. */
  PackedPoints expand(PackedPoints sample, Space space) {
    int k = sample.size() < 2 ? 0 : (int) Math.min(factor, sample.rows() / sample.size() - 1);
    if (k <= 0) {
      return sample;
    }
    List<double[]> sampled = sample.unpack();
    List<double[]> points = new ArrayList<>(sampled);
    points.addAll(
        new Synthesizer(sampled, spread, seed, (from, point) -> confine(from, point, space))
            .generate(placement, k, epsilon));
    return new PackedPoints(points, space.dimensions(), sample.rows());
  }

  /** Copies a NULL or an outlier from the sampled point, and mirrors other values into the core. */
  private static void confine(double[] from, double[] point, Space space) {
    for (int d = 0; d < point.length; d++) {
      double start = space.dimension(d).coreStart();
      double end = space.dimension(d).coreEnd();
      double mirrored = start + Math.abs(Math.IEEEremainder(point[d] - start, 2 * (end - start)));
      point[d] = from[d] < start || from[d] >= end ? from[d] : mirrored;
    }
  }
}
