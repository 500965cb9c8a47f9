package dev.rangefinder.calcite.internal.key;

/**
 * How far apart a key's operands may be, as a linear function of its bound.
 *
 * @param rounding the most by which the conjunct's arithmetic may err, relative to its values
 * @param limit the difference past which its whole numbers overflow, so that anything may pass
 */
public record Reach(double factor, double shift, double rounding, double limit) {
  /** The bound itself. */
  public static final Reach PLAIN = new Reach(1, 0, 0, Double.POSITIVE_INFINITY);

  /** The reach for a bound, or a little more. */
  public double of(double bound) {
    double scaled = bound * factor;
    return rounding == 0 || Double.isInfinite(scaled)
        ? scaled + shift
        : scaled + shift + rounding * (Math.abs(scaled) + Math.abs(shift));
  }
}
