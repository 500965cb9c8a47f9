package dev.rangefinder.internal.toolkit.space;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** An immutable box in any number of dimensions. It holds its low sides but not its high ones. */
public final class Box implements Serializable {
  private static final long serialVersionUID = 1;

  private final double[] low;
  private final double[] high;
  private final double volume;

  /** Takes over the arrays of two corners. A box with an inverted side is empty. */
  public Box(double[] low, double[] high) {
    this.low = low;
    this.high = high;
    double product = 1;
    for (int d = 0; d < low.length; d++) {
      product *= Math.max(0, high[d] - low[d]);
    }
    volume = product;
  }

  /** Returns the box with the given sides in each dimension. */
  public static Box of(int dimensions, IntToDoubleFunction low, IntToDoubleFunction high) {
    Box sides = new Box(new double[dimensions], new double[dimensions]);
    Arrays.setAll(sides.low, low);
    Arrays.setAll(sides.high, high);
    return new Box(sides.low, sides.high);
  }

  /** Returns the box from the least to the greatest coordinates of one or more points. */
  public static Box round(List<double[]> points) {
    double[] least = points.get(0).clone();
    double[] greatest = least.clone();
    for (double[] point : points) {
      for (int d = 0; d < point.length; d++) {
        least[d] = Math.min(least[d], point[d]);
        greatest[d] = Math.max(greatest[d], point[d]);
      }
    }
    return new Box(least, greatest);
  }

  /** Returns the cube from 0 to 1. */
  public static Box unit(int dimensions) {
    return of(dimensions, d -> 0, d -> 1);
  }

  public int dimensions() {
    return low.length;
  }

  public double low(int dimension) {
    return low[dimension];
  }

  public double high(int dimension) {
    return high[dimension];
  }

  public double width(int dimension) {
    return high[dimension] - low[dimension];
  }

  public double volume() {
    return volume;
  }

  /** Returns this box with other sides in one dimension. */
  public Box with(int dimension, double newLow, double newHigh) {
    double[] lows = low.clone();
    double[] highs = high.clone();
    lows[dimension] = newLow;
    highs[dimension] = newHigh;
    return new Box(lows, highs);
  }

  public boolean contains(double[] point) {
    for (int d = 0; d < low.length; d++) {
      if (point[d] < low[d] || point[d] >= high[d]) {
        return false;
      }
    }
    return true;
  }

  public boolean contains(Box other) {
    for (int d = 0; d < low.length; d++) {
      if (other.low[d] < low[d] || other.high[d] > high[d]) {
        return false;
      }
    }
    return true;
  }

  /** Whether two boxes that are not empty share more than a face. */
  public boolean overlaps(Box other) {
    for (int d = 0; d < low.length; d++) {
      if (other.low[d] >= high[d] || other.high[d] <= low[d]) {
        return false;
      }
    }
    return true;
  }

  /** The volume of {@link #intersection}. */
  public double overlapVolume(Box other) {
    double product = 1;
    for (int d = 0; d < low.length && product > 0; d++) {
      product *= Math.max(0, Math.min(high[d], other.high[d]) - Math.max(low[d], other.low[d]));
    }
    return product;
  }

  /** The volume of {@link #hull}. */
  public double hullVolume(Box other) {
    double product = 1;
    for (int d = 0; d < low.length; d++) {
      product *= Math.max(high[d], other.high[d]) - Math.min(low[d], other.low[d]);
    }
    return product;
  }

  public Box intersection(Box other) {
    return of(
        low.length, d -> Math.max(low[d], other.low[d]), d -> Math.min(high[d], other.high[d]));
  }

  /** Returns the smallest box that contains both. */
  public Box hull(Box other) {
    return of(
        low.length, d -> Math.min(low[d], other.low[d]), d -> Math.max(high[d], other.high[d]));
  }

  /** Moves a point to the nearest one in this box. */
  public void clamp(double[] point) {
    for (int d = 0; d < low.length; d++) {
      point[d] = Math.max(low[d], Math.min(Math.nextDown(high[d]), point[d]));
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Box box && Arrays.equals(low, box.low) && Arrays.equals(high, box.high);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(low) + Arrays.hashCode(high);
  }

  @Override
  public String toString() {
    return Arrays.toString(low) + " to " + Arrays.toString(high);
  }
}
