package dev.rangefinder.internal.toolkit.cell;

/** Closed forms for evenly spread positions on one axis. An interval of no length is a point. */
public final class IntervalOverlap {
  private IntervalOverlap() {}

  /** The share of {@code [min, max]} that lies in {@code [low, high]}. */
  public static double share(double min, double max, double low, double high) {
    if (low <= min && max <= high) {
      return 1;
    }
    double length = (high < max ? high : max) - (low > min ? low : min);
    return length > 0 ? length / (max - min) : 0;
  }

  /**
   * The chance that a point of {@code [minA, maxA]} is within {@code reach} of one of {@code [minB,
   * maxB]}.
   */
  public static double near(double minA, double maxA, double minB, double maxB, double reach) {
    double lengthA = maxA - minA;
    double lengthB = maxB - minB;
    double longer = Math.max(lengthA, lengthB);
    double shorter = Math.min(lengthA, lengthB);
    // The difference of the two points is this plus one draw from each length.
    double least = minA - maxB;
    if (reach < 0) {
      return 0;
    } else if (longer == 0) {
      return Math.abs(least) <= reach ? 1 : 0;
    }
    return Math.max(
        0, sumBelow(reach - least, longer, shorter) - sumBelow(-reach - least, longer, shorter));
  }

  /** The distribution function of the sum of even draws from two lengths: a trapezoid. */
  private static double sumBelow(double x, double longer, double shorter) {
    double rest = longer + shorter - x;
    if (x <= 0) {
      return 0;
    } else if (rest <= 0) {
      return 1;
    } else if (x < shorter) {
      return x * x / (2 * longer * shorter);
    }
    return rest < shorter ? 1 - rest * rest / (2 * longer * shorter) : (x - shorter / 2) / longer;
  }

  /**
   * The mean share of a segment that lies in {@code [low, high]}, when the segment reaches {@code
   * half} to each side of a centre in {@code [min, max]}.
   */
  static double covered(double min, double max, double half, double low, double high) {
    double longer = Math.max(max - min, 2 * half);
    double shorter = Math.min(max - min, 2 * half);
    return longer == 0
        ? share(min, max, low, high)
        : sumBelow(high - (min - half), longer, shorter)
            - sumBelow(low - (min - half), longer, shorter);
  }
}
