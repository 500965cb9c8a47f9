package dev.rangefinder.internal.join;

import dev.rangefinder.internal.toolkit.cell.FixedShape;
import dev.rangefinder.internal.toolkit.cell.IntervalOverlap;
import dev.rangefinder.internal.toolkit.cell.MutableCell;
import dev.rangefinder.internal.toolkit.cell.RelationChance;
import dev.rangefinder.region.SpatialRelation;
import org.jspecify.annotations.Nullable;

/** The chance that a row of one cell and a row of another stand in a relation. */
final class PairChance {
  /** A square with this many radii to each side has the area of the disc. */
  private static final double DISC_AS_SQUARE = Math.sqrt(Math.PI) / 2;

  /** A disc is cut into this many bands where its rim runs through a pair of cells. */
  private static final int BANDS = 4;

  private PairChance() {}

  /** Each fixed shape is its cell's outline, if it has one. */
  static double of(
      MutableCell a,
      @Nullable FixedShape fixedA,
      SpatialRelation relation,
      double distance,
      MutableCell b,
      @Nullable FixedShape fixedB) {
    if (fixedB != null) {
      return fixedB.share(a, relation, distance);
    } else if (fixedA != null) {
      return fixedA.share(b, relation.converse(), distance);
    }
    double meeting = near(a, b, distance);
    return meeting == 0 || relation == SpatialRelation.INTERSECTS
        ? meeting
        : RelationChance.share(
            relation, a.dimension, b.dimension, meeting, () -> within(a, b), () -> within(b, a));
  }

  /**
   * Boxes overlap with a chance that is a product over the axes. That is scaled by the area over
   * which the true shapes meet, from the kinematic formula, over the area for the boxes.
   */
  static double near(MutableCell a, MutableCell b, double distance) {
    double reachX = a.halfWidth + b.halfWidth + DISC_AS_SQUARE * distance;
    double reachY = a.halfHeight + b.halfHeight + DISC_AS_SQUARE * distance;
    if (reachX + reachY == 0 && a.isPile && b.isPile) {
      return meet(a.minX, a.maxX, b.minX, b.maxX) && meet(a.minY, a.maxY, b.minY, b.maxY) ? 1 : 0;
    } else if (distance > 0 && a.holdsPoints() && b.holdsPoints()) {
      return inDisc(a, b, distance);
    }
    double shapes =
        a.area()
            + b.area()
            + a.perimeter() * b.perimeter() / (2 * Math.PI)
            + distance * (a.perimeter() + b.perimeter() + Math.PI * distance);
    double boxes = 4 * reachX * reachY;
    // The formula averages over all turns, which solid upright rectangles do not take.
    boolean areBoxes = a.fill == 1 && b.fill == 1 && distance == 0;
    double ratio = areBoxes || boxes == 0 ? 1 : Math.min(1, shapes / boxes);
    // An area is likelier to cover the middle of its box than the edge, so half the loss is a
    // smaller box.
    double scale = a.dimension == 2 || b.dimension == 2 ? Math.sqrt(Math.sqrt(ratio)) : 1;
    return ratio == 0 ? 0 : ratio / (scale * scale) * overlap(a, b, scale * reachX, scale * reachY);
  }

  /** Whether two intervals share some length, or one is a point of the other. */
  private static boolean meet(double minA, double maxA, double minB, double maxB) {
    double shared = Math.min(maxA, maxB) - Math.max(minA, minB);
    return shared > 0 || (shared == 0 && (minA == maxA || minB == maxB));
  }

  /** The bands span only the differences in y that occur, so that small cells are told exactly. */
  private static double inDisc(MutableCell a, MutableCell b, double radius) {
    double nearest = Math.max(0, Math.max(a.minY - b.maxY, b.minY - a.maxY));
    double farthest = Math.max(a.maxY - b.minY, b.maxY - a.minY);
    double farthestX = Math.max(a.maxX - b.minX, b.maxX - a.minX);
    if (farthestX * farthestX + farthest * farthest <= radius * radius) {
      return 1;
    }
    double height = (Math.min(farthest, radius) - nearest) / BANDS;
    double chance = 0;
    double below = 0;
    for (int band = 0; band < BANDS && height >= 0; band++) {
      double middle = nearest + (band + 0.5) * height;
      double chord = Math.sqrt(Math.max(0, radius * radius - middle * middle));
      double upTo =
          IntervalOverlap.near(a.minY, a.maxY, b.minY, b.maxY, nearest + (band + 1) * height);
      chance += (upTo - below) * IntervalOverlap.near(a.minX, a.maxX, b.minX, b.maxX, chord);
      below = upTo;
    }
    return chance;
  }

  private static double within(MutableCell inner, MutableCell outer) {
    double scale = Math.sqrt(outer.fill);
    return overlap(
        inner,
        outer,
        scale * outer.halfWidth - inner.halfWidth,
        scale * outer.halfHeight - inner.halfHeight);
  }

  static double overlap(MutableCell a, MutableCell b, double reachX, double reachY) {
    double x = IntervalOverlap.near(a.minX, a.maxX, b.minX, b.maxX, reachX);
    return x == 0 ? 0 : x * IntervalOverlap.near(a.minY, a.maxY, b.minY, b.maxY, reachY);
  }
}
