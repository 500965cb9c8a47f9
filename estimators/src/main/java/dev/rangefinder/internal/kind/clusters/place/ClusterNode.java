package dev.rangefinder.internal.kind.clusters.place;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** A node of the tree while it is built: some sampled rows, and how they would be split. */
final class ClusterNode {
  /** A pile, which is rows at one spot, is split sooner so that its box ends up tiny. */
  private static final double PILE_PRIORITY = 4;

  /** Two sampled rows may share a spot by chance. */
  private static final int LEAST_PILE = 3;

  /** The standard deviation of an even spread over a width w is w / √12. */
  private static final double UNIFORM_VARIANCE_DIVISOR = 12;

  /** Sizes that vary by less than one part in so many count as equal. */
  private static final double EQUAL_SIZE_DIVISOR = 64;

  /**
   * At 1 clusters would be of equal rows times width, which starves dense places; at 0, of equal
   * rows.
   */
  private static final double SPREAD_EXPONENT = 2.0 / 3;

  final DyadicBox bounds;
  final int depth;

  /** This cluster's rows are {@code from} to {@code to - 1} in the tree's order. */
  final int from;

  final int to;

  /** Means over the rows, or the parent's if the sample has none here. */
  final MeanShape shape;

  /** The measure to split by, or -1 if this cannot be split. */
  final int measure;

  final double priority;
  final boolean isPile;

  /**
   * How many splits were made before this one; the tree of the first k splits is the best of its
   * size.
   */
  int rank = Integer.MAX_VALUE;

  @Nullable ClusterNode lower;
  @Nullable ClusterNode upper;

  /** The table's rows here. */
  long count;

  ClusterNode(ClusterTree tree, @Nullable ClusterNode parent, DyadicBox bounds, int from, int to) {
    this.bounds = bounds;
    this.depth = parent == null ? 0 : parent.depth + 1;
    this.from = from;
    this.to = to;
    this.count = (long) to - from;
    this.shape =
        parent != null && (from == to || count == parent.count)
            ? parent.shape
            : MeanShape.of(tree, from, to);
    int axis = bounds.axisToHalve(tree.leastLevel);
    double placeSpread =
        Math.max(bounds.width(), bounds.height()) / Math.sqrt(UNIFORM_VARIANCE_DIVISOR);
    double sizeSpread = Math.max(shape.widthSpread, shape.heightSpread);
    int sizeMeasure =
        shape.widthSpread > shape.heightSpread ? RowMeasures.WIDTH : RowMeasures.HEIGHT;
    measure =
        from == to || depth >= ClusterTree.MAX_DEPTH
            ? -1
            : sizeSpread > placeSpread ? sizeMeasure : axis;
    isPile = from < to && shape.isOneSpot && (count >= LEAST_PILE || axis < 0);
    double spread =
        Math.max(
            sizeSpread, Math.sqrt(bounds.width() * bounds.height() / UNIFORM_VARIANCE_DIVISOR));
    priority = count * StrictMath.pow(spread, SPREAD_EXPONENT) * (isPile ? PILE_PRIORITY : 1);
  }

  /** Rows whose measure is at least this go to the upper child. */
  double threshold() {
    return measure < RowMeasures.WIDTH
        ? bounds.middle(measure)
        : measure == RowMeasures.WIDTH ? shape.halfWidth : shape.halfHeight;
  }

  ClusterNode child(boolean isUpper) {
    return requireNonNull(isUpper ? upper : lower);
  }

  /** The mean size and shape of some rows, and how their sizes vary. */
  record MeanShape(
      double halfWidth,
      double halfHeight,
      double area,
      double perimeter,
      int dimension,
      double widthSpread,
      double heightSpread,
      boolean isOneSpot) {
    private static final MeanShape POINTS = new MeanShape(0, 0, 0, 0, 0, 0, 0, false);
    private static final MeanShape SPOT = new MeanShape(0, 0, 0, 0, 0, 0, 0, true);

    static MeanShape of(ClusterTree tree, int from, int to) {
      RowMeasures rows = tree.rowMeasures;
      int[] order = tree.order;
      boolean isOneSpot =
          isConstant(rows.measures[RowMeasures.X], order, from, to)
              && isConstant(rows.measures[RowMeasures.Y], order, from, to);
      if (tree.holdsPoints || from == to) {
        return isOneSpot ? SPOT : POINTS;
      }
      double[] widths = rows.measures[RowMeasures.WIDTH];
      double[] heights = rows.measures[RowMeasures.HEIGHT];
      double[] sums = new double[5];
      for (int i = from; i < to; i++) {
        int row = order[i];
        sums[0] += widths[row];
        sums[1] += heights[row];
        sums[2] += rows.areas[row];
        sums[3] += rows.perimeters[row];
        sums[4] += rows.dimensions[row];
      }
      int count = to - from;
      return new MeanShape(
          sums[0] / count,
          sums[1] / count,
          sums[2] / count,
          sums[3] / count,
          (int) Math.round(sums[4] / count),
          spread(widths, sums[0] / count, order, from, to),
          spread(heights, sums[1] / count, order, from, to),
          isOneSpot);
    }

    private static boolean isConstant(double[] values, int[] order, int from, int to) {
      for (int i = from + 1; i < to; i++) {
        if (values[order[i]] != values[order[from]]) {
          return false;
        }
      }
      return true;
    }

    /** The standard deviation, or 0 if it is too small for a split to separate the rows. */
    private static double spread(double[] values, double mean, int[] order, int from, int to) {
      double squares = 0;
      for (int i = from; i < to; i++) {
        squares += (values[order[i]] - mean) * (values[order[i]] - mean);
      }
      double spread = Math.sqrt(squares / (to - from));
      return spread < mean / EQUAL_SIZE_DIVISOR ? 0 : spread;
    }
  }
}
