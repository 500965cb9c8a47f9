package dev.rangefinder.internal.toolkit.cell;

import dev.rangefinder.internal.toolkit.region.Geometries;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/** A rectangle, which may be flat or a point. Without a distance, all has a closed form. */
final class FixedBox implements FixedShape {
  private final Envelope box;
  private final double minX;
  private final double minY;
  private final double maxX;
  private final double maxY;
  private @Nullable FixedShape outline;

  FixedBox(Envelope envelope) {
    box = Geometries.clamp(envelope);
    // A side that was clamped must still reach past the cells that were.
    minX = box.getMinX() == -Geometries.FAR ? -4 * Geometries.FAR : box.getMinX();
    minY = box.getMinY() == -Geometries.FAR ? -4 * Geometries.FAR : box.getMinY();
    maxX = box.getMaxX() == Geometries.FAR ? 4 * Geometries.FAR : box.getMaxX();
    maxY = box.getMaxY() == Geometries.FAR ? 4 * Geometries.FAR : box.getMaxY();
  }

  @Override
  public Envelope envelope() {
    return box;
  }

  @Override
  public int dimension() {
    return (maxX > minX ? 1 : 0) + (maxY > minY ? 1 : 0);
  }

  /**
   * A row whose box has shares u and v of its sides in the rectangle is taken to miss it with
   * chance (1 - fill)(1 - u)(1 - v). That is right for a point, for a rectangle that cuts right
   * across the row, and on average for any convex row.
   */
  @Override
  public double near(MutableCell rows, double distance) {
    if (distance > 0) {
      return asOutline().near(rows, distance);
    }
    double x =
        IntervalOverlap.share(rows.minX, rows.maxX, minX - rows.halfWidth, maxX + rows.halfWidth);
    double y =
        IntervalOverlap.share(rows.minY, rows.maxY, minY - rows.halfHeight, maxY + rows.halfHeight);
    if (rows.isPile && rows.dimension == 0) {
      // The pile's box is tiny, and a probe that lands in it was most likely aimed at it.
      return box.intersects(rows.reach()) ? 1 : x * y;
    } else if (rows.outline != null) {
      boolean isHeld = box.covers(rows.outline.envelope());
      return isHeld ? 1 : box.intersects(rows.outline.envelope()) ? asOutline().near(rows, 0) : 0;
    } else if (rows.fill == 1 || x * y == 0) {
      return x * y;
    }
    double u = IntervalOverlap.covered(rows.minX, rows.maxX, rows.halfWidth, minX, maxX);
    double v = IntervalOverlap.covered(rows.minY, rows.maxY, rows.halfHeight, minY, maxY);
    return Math.max(0, x * y - (1 - rows.fill) * (x - u) * (y - v));
  }

  @Override
  public double holding(MutableCell rows) {
    if (rows.outline != null && rows.outline.error() == 0) {
      return box.covers(rows.outline.envelope()) ? 1 : 0;
    }
    return IntervalOverlap.share(rows.minX, rows.maxX, minX + rows.halfWidth, maxX - rows.halfWidth)
        * IntervalOverlap.share(
            rows.minY, rows.maxY, minY + rows.halfHeight, maxY - rows.halfHeight);
  }

  @Override
  public double heldBy(MutableCell rows) {
    return asOutline().heldBy(rows);
  }

  @Override
  public Verdict judge(double lowX, double lowY, double highX, double highY, double distance) {
    if (distance > 0) {
      return asOutline().judge(lowX, lowY, highX, highY, distance);
    } else if (lowX > maxX || highX < minX || lowY > maxY || highY < minY) {
      return Verdict.NONE;
    }
    return lowX >= minX && highX <= maxX && lowY >= minY && highY <= maxY
        ? Verdict.ALL
        : Verdict.SOME;
  }

  private FixedShape asOutline() {
    if (outline == null) {
      outline = new FixedOutline(Outline.of(box));
    }
    return outline;
  }
}
