package dev.rangefinder.internal.toolkit.cell;

import dev.rangefinder.region.SpatialRelation;
import org.jspecify.annotations.Nullable;

/**
 * How the rows of two cells lie to each other, where each cell stands for one shape in one spot.
 *
 * @param gap how much further apart they are than a given distance; negative if one reaches into
 *     the other by more than that
 * @param blur how far the gap may be from the true one
 * @param isFirstInside with {@code isSecondInside}, whether a shape leaves the other by no more
 *     than the blur
 */
public record ShapeGap(
    double gap,
    double blur,
    int firstDimension,
    int secondDimension,
    boolean isFirstInside,
    boolean isSecondInside) {
  /** A gap tells something only if shapes can be this many blurs closer than the distance. */
  private static final double LEAST_SPAN = 3;

  /** A point or a line is often this share of a shape's side past its border, and seldom more. */
  private static final double THIN_DEPTH = 1.0 / 16;

  /** About how far a stored size is from the true one, as a share of it. */
  private static final double SIZE_ERROR = 1.0 / 16;

  /** Distances that agree to this share are taken as equal, even between exact positions. */
  private static final double DISTANCE_ERROR = 1.0 / 1024;

  /** Measures two cells, or returns null if they are too coarse for it. */
  public static @Nullable ShapeGap of(MutableCell a, MutableCell b, double distance) {
    if (!isOneShape(a) || !isOneShape(b) || distance + depth(a, b) == 0) {
      return null;
    }
    double blur = error(a) + error(b) + DISTANCE_ERROR * distance;
    if (!(LEAST_SPAN * blur <= distance + depth(a, b))) {
      return null;
    }
    Outline first = outlineOf(a);
    Outline second = outlineOf(b);
    double apart = first.envelope().distance(second.envelope()) - distance;
    if (apart > blur) {
      return new ShapeGap(apart, blur, a.dimension, b.dimension, false, false);
    }
    // Past the ties and the band beside them, the size of a gap makes no difference.
    double margin = distance + LEAST_SPAN * blur;
    Outline nearFirst = first.around(second, margin);
    Outline nearSecond = second.around(first, margin);
    double[] ofFirst = nearSecond.vertexDistances(nearFirst.withMidpoints());
    double[] ofSecond = nearFirst.vertexDistances(nearSecond.withMidpoints());
    double gap = Math.min(ofFirst[0], ofSecond[0]);
    if (gap > 0 && nearFirst.crosses(nearSecond)) {
      gap = -gap;
    }
    return new ShapeGap(
        gap - distance,
        blur,
        a.dimension,
        b.dimension,
        nearFirst.equals(first) && ofFirst[1] <= blur,
        nearSecond.equals(second) && ofSecond[1] <= blur);
  }

  /** How far from a cell's reach another's may lie, and the two still be in contact. */
  public static double margin(MutableCell cell, double distance) {
    return isOneShape(cell)
        ? 2 * shapeError(cell) + MutableCell.PACKING_ERROR * side(cell) + DISTANCE_ERROR * distance
        : 0;
  }

  /** The same for an outline itself, which packing has not moved. */
  public static double margin(Outline outline, double distance) {
    return 2 * outline.error() + DISTANCE_ERROR * distance;
  }

  /** Whether a cell of lines or polygons is fine enough to be measured against its like. */
  static boolean isMeasurable(MutableCell cell) {
    return (cell.outline != null || cell.fill == 1)
        && isOneShape(cell)
        && LEAST_SPAN * 2 * error(cell) <= depth(cell, cell);
  }

  private static boolean isOneShape(MutableCell cell) {
    boolean isOneSpot =
        cell.rows == 1 || cell.isPile || (cell.minX == cell.maxX && cell.minY == cell.maxY);
    // Polygons that share one box, as the two triangles of a square do, fill it together.
    boolean fillsBox = cell.fill == 1 || (cell.isPile && cell.rows * cell.fill >= 1);
    return cell.outline != null || (isOneSpot && fillsBox);
  }

  /** About how far one shape can reach into the other. */
  private static double depth(MutableCell a, MutableCell b) {
    if (a.dimension + b.dimension < 2) {
      return 0;
    }
    double side = side(a) * side(b) > 0 ? Math.min(side(a), side(b)) : side(a) + side(b);
    return a.dimension + b.dimension == 4 ? side : THIN_DEPTH * side;
  }

  private static double side(MutableCell cell) {
    return 2 * Math.max(cell.halfWidth, cell.halfHeight);
  }

  private static double shapeError(MutableCell cell) {
    return cell.outline != null ? cell.outline.error() : SIZE_ERROR * side(cell) / 2;
  }

  private static double error(MutableCell cell) {
    return shapeError(cell) + Math.max(cell.maxX - cell.minX, cell.maxY - cell.minY) / 2;
  }

  private static Outline outlineOf(MutableCell cell) {
    return cell.outline != null ? cell.outline : Outline.ofMiddleRow(cell);
  }

  /** Whether the shapes may be at just the distance. */
  public boolean mayBeTie() {
    return Math.abs(gap) <= blur;
  }

  /** Whether the gap lies in the next band inward from that of the ties, which is as wide. */
  public boolean isBesideTie() {
    return gap < -blur && gap >= -LEAST_SPAN * blur;
  }

  /**
   * Whether a relation holds, given that what may be a tie is one.
   *
   * @param isOpen whether a pair at just the distance, or on a polygon's border, is left out
   */
  public boolean holds(SpatialRelation relation, double distance, boolean isOpen) {
    boolean isTie = mayBeTie();
    boolean areAlike = firstDimension == secondDimension;
    boolean isFirstHeld = isFirstInside && firstDimension <= secondDimension;
    boolean isSecondHeld = isSecondInside && secondDimension <= firstDimension;
    boolean meetOnBorder = isTie && !(areAlike && (isFirstHeld || isSecondHeld));
    boolean meetPartly = !isTie && !isFirstHeld && !isSecondHeld;
    return gap <= blur
        && switch (relation) {
          case INTERSECTS, ENVELOPES_INTERSECT ->
              !(isOpen && (distance > 0 ? isTie : meetOnBorder));
          case WITHIN -> isFirstHeld && !(isOpen && meetOnBorder);
          case CONTAINS -> isSecondHeld && !(isOpen && meetOnBorder);
          case EQUALS -> isFirstHeld && isSecondHeld;
          case TOUCHES -> meetOnBorder;
          case OVERLAPS -> meetPartly && firstDimension + secondDimension == 4;
          case CROSSES -> meetPartly && firstDimension + secondDimension < 4;
        };
  }
}
