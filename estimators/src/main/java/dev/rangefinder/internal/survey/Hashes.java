package dev.rangefinder.internal.survey;

import java.util.Arrays;
import org.locationtech.jts.geom.Envelope;

/** Well-mixed 64-bit hashes that are the same in every process. */
public final class Hashes {
  private Hashes() {}

  /** The finaliser of SplitMix64. */
  public static long mix(long value) {
    long z = value + 0x9E3779B97F4A7C15L;
    z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }

  static long of(double value) {
    return mix(Double.doubleToLongBits(value + 0.0));
  }

  /** Hashes a box. */
  public static long of(Envelope box) {
    return mix(
        of(box.getMinX()) + 3 * of(box.getMinY()) + 5 * of(box.getMaxX()) + 7 * of(box.getMaxY()));
  }

  /** Hashes a value of an unordered type; arrays by their contents. */
  static int ofOther(Object value) {
    return Arrays.deepHashCode(new Object[] {value});
  }
}
