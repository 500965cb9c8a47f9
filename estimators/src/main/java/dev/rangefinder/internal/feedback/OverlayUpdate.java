package dev.rangefinder.internal.feedback;

import dev.rangefinder.internal.toolkit.space.Box;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.Feedback;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes what one filter returned into an overlay. Leaves are split along the filter's border and
 * where its rows are many, and each takes its observed count if that differs from what it had.
 */
final class OverlayUpdate {
  /** A leaf with so many of the sample's rows is split, as each half can still be counted. */
  private static final int SPLIT_POINTS = 16;

  /** Leaves on the border are split until they are this share of the filter's width. */
  private static final double BORDER_WIDTH = 0.4;

  /** No split separates equal points, so splitting stops at this share of the filter's width. */
  private static final double LEAST_WIDTH = 1e-3;

  /** A gross error is taken to hold in a box up to so many times the filter's width. */
  private static final double NEIGHBOURHOOD = 4;

  /** An error is gross if it is of this factor, and of as many standard deviations. */
  private static final double GROSS_ERROR = 3;

  /** A count that is off by fewer standard deviations may be off by chance. */
  private static final double SIGNIFICANT_DEVIATIONS = 2;

  /** Counting geometries by their centres is taken to err by one part in so many. */
  private static final double SHAPE_NOISE_DIVISOR = 4;

  /** With fewer rows for each sampled one, the sample is nearly the whole result. */
  private static final double NEARLY_EXACT_ROWS_PER_POINT = 2;

  /** A nearly exact count is believed, however small, if it is off by one part in so many. */
  private static final double CLEAR_ERROR_DIVISOR = 3;

  /** A leaf of which the filter covers less is not updated, as too much of it is unseen. */
  private static final double LEAST_COVER = 0.1;

  private final OverlayAxes axes;
  private final FilterExtent filter;
  private final ToDoubleFunction<Box> synopsis;
  private final List<double[]> points;
  private final double rows;
  private final double expectedRows;
  private final double rowsPerPoint;

  /** The filter's bounds, with each infinite side brought in to the rows that were seen. */
  private final Box seenBounds;

  OverlayUpdate(
      OverlayAxes axes, FilterExtent filter, Feedback result, ToDoubleFunction<Region> estimator) {
    this.axes = axes;
    this.filter = filter;
    this.synopsis = box -> axes.rows(box, estimator);
    this.points = result.sample().stream().map(axes::point).toList();
    this.rows = result.rowCount();
    this.expectedRows = estimator.applyAsDouble(filter.region());
    this.rowsPerPoint = points.isEmpty() ? 1 : rows / points.size();
    this.seenBounds = seenBounds(filter.bounds(), points);
  }

  private static Box seenBounds(Box bounds, List<double[]> points) {
    Box seenBounds = bounds;
    for (int i = 0; i < bounds.dimensions(); i++) {
      int axis = i;
      DoubleSummaryStatistics seen =
          points.stream().mapToDouble(point -> point[axis]).summaryStatistics();
      seenBounds =
          seenBounds.with(
              axis,
              Double.isFinite(bounds.low(axis)) ? bounds.low(axis) : seen.getMin(),
              Double.isFinite(bounds.high(axis)) ? bounds.high(axis) : Math.nextUp(seen.getMax()));
    }
    return seenBounds;
  }

  /** Returns the updated overlay, or nothing if the result is noise or cannot be located. */
  Optional<Overlay> applyTo(@Nullable Overlay overlay) {
    boolean isLocated = points.stream().flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
    if (!isLocated
        || (points.isEmpty() && rows > 0)
        || !Boxes.hasVolume(seenBounds)
        || isNoise(overlay)) {
      return Optional.empty();
    }
    OverlayNode root = overlay == null ? new OverlayNode() : overlay.tree();
    Box domain = overlay == null ? firstDomain() : overlay.domain();
    int depth = root.depth();
    for (int axis = 0; axis < axes.dimensions(); axis++) {
      while (seenBounds.low(axis) < domain.low(axis) || seenBounds.high(axis) > domain.high(axis)) {
        if (++depth > OverlayNode.MAX_DEPTH) {
          return Optional.empty();
        }
        boolean isDownward = seenBounds.low(axis) < domain.low(axis);
        root = doubled(root, axis, isDownward);
        domain =
            isDownward
                ? domain.with(axis, domain.low(axis) - domain.width(axis), domain.high(axis))
                : domain.with(axis, domain.low(axis), domain.high(axis) + domain.width(axis));
      }
      if (!(domain.width(axis) > 0 && Double.isFinite(domain.width(axis)))) {
        return Optional.empty();
      }
    }
    refine(root, domain, points, 0);
    return Optional.of(Overlay.of(axes, domain, root));
  }

  /**
   * An overlay is coarser than most synopses, above all for large geometries, so a small error
   * where it has nothing yet is better left alone.
   */
  private boolean isNoise(@Nullable Overlay overlay) {
    double larger = Math.max(rows, expectedRows);
    double noise =
        Math.max(
            SIGNIFICANT_DEVIATIONS * Math.sqrt(larger),
            axes.halfSize() > 0 ? larger / SHAPE_NOISE_DIVISOR : 0);
    return Math.abs(rows - expectedRows) < noise
        && (overlay == null || overlay.tree().knownRows(overlay.domain(), filter) == 0);
  }

  /** Widths are powers of two, so that halving never cuts through an integer's span. */
  private Box firstDomain() {
    Box domain = seenBounds;
    for (int axis = 0; axis < axes.dimensions(); axis++) {
      double width = Math.scalb(1.0, Math.getExponent(seenBounds.width(axis)) + 2);
      double low = Math.floor(seenBounds.low(axis) / width) * width;
      domain = domain.with(axis, low, low + width);
    }
    return domain;
  }

  /** Returns a root of twice the width, of which the old one is a half. */
  private static OverlayNode doubled(OverlayNode old, int axis, boolean isDownward) {
    OverlayNode root = new OverlayNode();
    root.axis = axis;
    root.halves = isDownward ? List.of(new OverlayNode(), old) : List.of(old, new OverlayNode());
    return root;
  }

  private void refine(OverlayNode node, Box box, List<double[]> inside, int depth) {
    if (Boxes.shareIn(box, seenBounds) == 0) {
      return;
    }
    if (node.isLeaf()) {
      int axis = widestAxis(box);
      double width = axis < 0 ? 0 : box.width(axis) / seenBounds.width(axis);
      double cover = filter.cover(box);
      if (node.isUnknown() && width <= NEIGHBOURHOOD && width > NEIGHBOURHOOD / 2) {
        node.rows = extrapolate(box);
      }
      boolean isCoarse = inside.size() >= SPLIT_POINTS || (cover < 1 && width > BORDER_WIDTH);
      if (axis < 0 || !isCoarse || depth >= OverlayNode.MAX_DEPTH || width < LEAST_WIDTH) {
        updateLeaf(node, box, cover, rowsPerPoint * inside.size());
        return;
      }
      node.split(axis);
    }
    double middle = Boxes.middle(box, node.axis);
    for (int half = 0; half < 2; half++) {
      Box part = node.boxOf(half, box);
      // A large geometry can meet the filter from a centre outside it, and counts at its rim.
      boolean takesAll = Boxes.shareIn(node.boxOf(1 - half, box), seenBounds) == 0;
      boolean isUpper = half == 1;
      List<double[]> own =
          inside.stream().filter(p -> takesAll || (p[node.axis] >= middle) == isUpper).toList();
      refine(node.halves.get(half), part, own, depth + 1);
    }
    if (node.halves.stream().allMatch(OverlayNode::isUnknown)) {
      node.merge(Double.NaN);
    }
  }

  /**
   * The axis on which a box is widest relative to the filter, of those that can be halved; or -1.
   */
  private int widestAxis(Box box) {
    return IntStream.range(0, axes.dimensions())
        .filter(axis -> !axes.isInteger(axis) || box.width(axis) >= 2)
        .boxed()
        .max(Comparator.comparingDouble(axis -> box.width(axis) / seenBounds.width(axis)))
        .orElse(-1);
  }

  private void updateLeaf(OverlayNode leaf, Box box, double cover, double observed) {
    if (cover < LEAST_COVER) {
      return;
    }
    double before = leaf.isUnknown() ? filter.rowsIn(box, synopsis) : leaf.rows * cover;
    double larger = Math.max(observed, before);
    double difference = Math.abs(observed - before);
    boolean isSignificant = difference > SIGNIFICANT_DEVIATIONS * Math.sqrt(rowsPerPoint * larger);
    boolean isClear =
        rowsPerPoint < NEARLY_EXACT_ROWS_PER_POINT && difference > larger / CLEAR_ERROR_DIVISOR;
    boolean errsLikeWholeFilter = (observed > before) == (rows > expectedRows);
    if (!leaf.isUnknown()) {
      // A sparse sample says little about a small leaf.
      double learningRate = Math.sqrt(cover) / (isSignificant ? 1 : Math.max(1, rowsPerPoint));
      leaf.rows += learningRate * (observed / cover - leaf.rows);
    } else if (isSignificant || (isClear && errsLikeWholeFilter)) {
      leaf.rows = observed / cover;
    }
  }

  /**
   * Guesses the rows in a box round the filter. Where rows have come or gone in bulk they have
   * probably done so nearby too, which no query may visit for a long time. Returns NaN unless the
   * filter's error is gross.
   */
  private double extrapolate(Box box) {
    if (Math.abs(rows - expectedRows) < GROSS_ERROR * Math.sqrt(Math.max(rows, expectedRows))) {
      return Double.NaN;
    }
    double before = synopsis.applyAsDouble(box);
    if (expectedRows > GROSS_ERROR * rows) {
      return before * rows / expectedRows;
    }
    // Rows in the middle of the filter say nothing of its surroundings, so its outer half decides.
    double rowsByOuterHalf = 2 * rowsPerPoint * points.stream().filter(this::isInOuterHalf).count();
    double volumeRatio =
        Boxes.shareIn(seenBounds, box) / Boxes.shareIn(box, seenBounds) / filter.cover(seenBounds);
    double added = (Math.min(rows, rowsByOuterHalf) - expectedRows) * volumeRatio;
    return rows > GROSS_ERROR * expectedRows && added > before && Double.isFinite(added)
        ? before + added
        : Double.NaN;
  }

  private boolean isInOuterHalf(double[] point) {
    double inner = Math.pow(filter.cover(seenBounds) / 2, 1.0 / point.length) / 2;
    return IntStream.range(0, point.length)
        .anyMatch(
            axis ->
                Math.abs(point[axis] - Boxes.middle(seenBounds, axis))
                    > inner * seenBounds.width(axis));
  }
}
