package dev.rangefinder.internal.toolkit.cell;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** Merges cells. */
final class CellMerger {
  private CellMerger() {}

  /**
   * Returns one cell whose rows have the same means as those of several, and whose centres the same
   * variance.
   */
  static MutableCell merge(List<MutableCell> parts) {
    MutableCell all = new MutableCell().copyOf(parts.get(0));
    all.rows = parts.stream().mapToDouble(part -> part.rows).sum();
    if (all.rows == 0) {
      return all;
    }
    ToDoubleFunction<ToDoubleFunction<MutableCell>> mean =
        value ->
            parts.stream().mapToDouble(part -> part.rows * value.applyAsDouble(part)).sum()
                / all.rows;
    double x = mean.applyAsDouble(p -> (p.minX + p.maxX) / 2);
    double y = mean.applyAsDouble(p -> (p.minY + p.maxY) / 2);
    double halfX = Math.sqrt(3 * mean.applyAsDouble(p -> squaredDistance(p.minX, p.maxX, x)));
    double halfY = Math.sqrt(3 * mean.applyAsDouble(p -> squaredDistance(p.minY, p.maxY, y)));
    all.minX = x - halfX;
    all.maxX = x + halfX;
    all.minY = y - halfY;
    all.maxY = y + halfY;
    all.halfWidth = mean.applyAsDouble(p -> p.halfWidth);
    all.halfHeight = mean.applyAsDouble(p -> p.halfHeight);
    all.dimension = (int) Math.round(mean.applyAsDouble(p -> p.dimension));
    all.isPile = false;
    return all.withShape(
        mean.applyAsDouble(MutableCell::area), mean.applyAsDouble(MutableCell::perimeter));
  }

  /** The mean squared distance from a point to those of an interval. */
  private static double squaredDistance(double min, double max, double point) {
    return Math.pow((min + max) / 2 - point, 2) + Math.pow(max - min, 2) / 12;
  }
}
