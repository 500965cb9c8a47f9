package dev.rangefinder.internal.kind.clusters.place;

import org.locationtech.jts.geom.Envelope;

/**
 * A box whose sides are powers of two and whose corner is a multiple of half of them, so that
 * halving it is exact in floating point, however far apart the rows are.
 */
record DyadicBox(double x, double y, int levelX, int levelY) {
  /** A side stays this many bits above the precision of its coordinates. */
  private static final int KEPT_BITS = 46;

  /** The square round an extent that lies within {@link Geometries#FAR} of the origin. */
  static DyadicBox around(Envelope extent, int leastLevel) {
    double longer = Math.max(extent.getWidth(), extent.getHeight());
    double farthest = Math.max(Math.abs(extent.getMinX()), Math.abs(extent.getMinY()));
    int level =
        Math.max(
            Math.max(leastLevel, Math.getExponent(farthest) - KEPT_BITS),
            Math.getExponent(longer) + 2);
    double half = Math.scalb(1.0, level - 1);
    return new DyadicBox(
        Math.floor(extent.getMinX() / half) * half,
        Math.floor(extent.getMinY() / half) * half,
        level,
        level);
  }

  double width() {
    return Math.scalb(1.0, levelX);
  }

  double height() {
    return Math.scalb(1.0, levelY);
  }

  double middle(int axis) {
    return axis == RowMeasures.X ? x + width() / 2 : y + height() / 2;
  }

  /** The axis of the longer side that can still be halved, or -1. */
  int axisToHalve(int leastLevel) {
    boolean canX = levelX > Math.max(leastLevel, Math.getExponent(x) - KEPT_BITS);
    boolean canY = levelY > Math.max(leastLevel, Math.getExponent(y) - KEPT_BITS);
    return canX && (levelX >= levelY || !canY) ? RowMeasures.X : canY ? RowMeasures.Y : -1;
  }

  /** One half along an axis of place; the whole for a split by size. */
  DyadicBox half(int measure, boolean isUpper) {
    return switch (measure) {
      case RowMeasures.X -> new DyadicBox(isUpper ? middle(measure) : x, y, levelX - 1, levelY);
      case RowMeasures.Y -> new DyadicBox(x, isUpper ? middle(measure) : y, levelX, levelY - 1);
      default -> this;
    };
  }
}
