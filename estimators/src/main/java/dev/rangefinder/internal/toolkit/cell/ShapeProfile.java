package dev.rangefinder.internal.toolkit.cell;

import java.util.Set;
import java.util.TreeSet;

/**
 * What the rows of a list of cells are like, all told.
 *
 * @param dimensions the dimensions that occur
 * @param meanSide the mean of the longer sides of their boxes
 * @param isFine whether nearly all lines and polygons are known one by one
 */
public record ShapeProfile(Set<Integer> dimensions, double meanSide, boolean isFine) {
  /** The few shapes that a fine synopsis leaves coarse change no count by much. */
  private static final double COARSE_SHARE = 0.1;

  static ShapeProfile of(Cells cells) {
    Set<Integer> dimensions = new TreeSet<>();
    double sides = 0;
    double coarse = 0;
    MutableCell unpacked = new MutableCell();
    for (int cell = 0; cell < cells.size(); cell++) {
      if (cells.get(cell, unpacked).rows > 0) {
        dimensions.add(unpacked.dimension);
        sides += unpacked.rows * 2 * Math.max(unpacked.halfWidth, unpacked.halfHeight);
        coarse += unpacked.holdsPoints() || ShapeGap.isMeasurable(unpacked) ? 0 : unpacked.rows;
      }
    }
    double rows = Math.max(1, cells.totalRows());
    return new ShapeProfile(Set.copyOf(dimensions), sides / rows, coarse <= COARSE_SHARE * rows);
  }
}
