package dev.rangefinder.internal.toolkit.cell;

/** Recovers the round coordinates of grids and lattices from what a synopsis keeps of them. */
final class RoundNumbers {
  /** A number is round for an interval if the next one as round is this many lengths away. */
  private static final double ROUNDNESS = 16;

  private RoundNumbers() {}

  /** The number of an interval that is much rounder than chance would give it, or else NaN. */
  static double between(double min, double max) {
    double length = max - min;
    if (length == 0) {
      return min;
    }
    double perUnit = Math.pow(10, -Math.ceil(Math.log10(ROUNDNESS * length)));
    double round = Math.rint(min * perUnit) / perUnit;
    double slack = MutableCell.PACKING_ERROR * length;
    return round >= min - slack && round <= max + slack ? round : Double.NaN;
  }
}
