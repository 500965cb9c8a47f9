package dev.rangefinder.internal.feedback;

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
final class Lesson {
  /** A leaf with so many of the sample's rows is split. */
  private static final int SPLIT_POINTS = 16;

  /** Leaves on the border are split until they are this share of the filter's width. */
  private static final double BORDER_WIDTH = 0.4;

  /** A gross error is taken to hold in a block up to so many times the filter's width. */
  private static final double NEIGHBOURHOOD = 4;

  private static final double GROSS_ERROR = 3;

  /** A leaf of which the filter covers less learns nothing. */
  private static final double LEAST_COVER = 0.1;

  private final Axes axes;
  private final Footprint footprint;
  private final ToDoubleFunction<Block> synopsis;
  private final List<double[]> points;
  private final double rows;
  private final double expected;
  private final double weight;

  /** The footprint's bounds, with each infinite side brought in to the rows that were seen. */
  private final Block extent;

  Lesson(Axes axes, Footprint footprint, Feedback result, ToDoubleFunction<Region> estimator) {
    this.axes = axes;
    this.footprint = footprint;
    this.synopsis = block -> axes.rows(block, estimator);
    this.points = result.sample().stream().map(axes::point).toList();
    this.rows = result.rowCount();
    this.expected = estimator.applyAsDouble(footprint.region());
    this.weight = points.isEmpty() ? 1 : rows / points.size();
    this.extent = extent(footprint.bounds(), points);
  }

  private static Block extent(Block bounds, List<double[]> points) {
    Block extent = bounds;
    for (int i = 0; i < bounds.dimensions(); i++) {
      int axis = i;
      DoubleSummaryStatistics seen =
          points.stream().mapToDouble(point -> point[axis]).summaryStatistics();
      extent =
          extent.with(
              axis,
              Double.isFinite(bounds.low()[axis]) ? bounds.low()[axis] : seen.getMin(),
              Double.isFinite(bounds.high()[axis])
                  ? bounds.high()[axis]
                  : Math.nextUp(seen.getMax()));
    }
    return extent;
  }

  /** Returns the overlay with this lesson in it, or nothing if the lesson cannot be placed. */
  Optional<Overlay> applyTo(@Nullable Overlay overlay) {
    boolean isSeen = points.stream().flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
    if (!isSeen || (points.isEmpty() && rows > 0) || !extent.isProper() || isNoise(overlay)) {
      return Optional.empty();
    }
    Patch root = overlay == null ? new Patch() : overlay.tree();
    Block frame = overlay == null ? firstFrame() : overlay.frame();
    int depth = root.depth();
    for (int axis = 0; axis < axes.dimensions(); axis++) {
      while (extent.low()[axis] < frame.low()[axis] || extent.high()[axis] > frame.high()[axis]) {
        if (++depth > Patch.MAX_DEPTH) {
          return Optional.empty();
        }
        boolean isDownward = extent.low()[axis] < frame.low()[axis];
        root = doubled(root, axis, isDownward);
        frame =
            isDownward
                ? frame.with(axis, frame.low()[axis] - frame.width(axis), frame.high()[axis])
                : frame.with(axis, frame.low()[axis], frame.high()[axis] + frame.width(axis));
      }
      if (!(frame.width(axis) > 0 && Double.isFinite(frame.width(axis)))) {
        return Optional.empty();
      }
    }
    teach(root, frame, points, 0);
    return Optional.of(Overlay.of(axes, frame, root));
  }

  /**
   * An overlay is coarser than most synopses, above all for large geometries, so a small error
   * where it has nothing yet is better left alone.
   */
  private boolean isNoise(@Nullable Overlay overlay) {
    double larger = Math.max(rows, expected);
    double noise = Math.max(2 * Math.sqrt(larger), axes.reach() > 0 ? larger / 4 : 0);
    return Math.abs(rows - expected) < noise
        && (overlay == null || overlay.tree().knownRows(overlay.frame(), footprint) == 0);
  }

  /** Widths are powers of two, so that halving never cuts a whole value. */
  private Block firstFrame() {
    Block frame = extent;
    for (int axis = 0; axis < axes.dimensions(); axis++) {
      double width = Math.scalb(1.0, Math.getExponent(extent.width(axis)) + 2);
      double low = Math.floor(extent.low()[axis] / width) * width;
      frame = frame.with(axis, low, low + width);
    }
    return frame;
  }

  private static Patch doubled(Patch old, int axis, boolean isDownward) {
    Patch root = new Patch();
    root.axis = axis;
    root.halves = isDownward ? List.of(new Patch(), old) : List.of(old, new Patch());
    return root;
  }

  private void teach(Patch patch, Block block, List<double[]> inside, int depth) {
    if (block.shareIn(extent) == 0) {
      return;
    }
    if (patch.isLeaf()) {
      int axis = widestAxis(block);
      double width = axis < 0 ? 0 : block.width(axis) / extent.width(axis);
      double cover = footprint.cover(block);
      if (patch.isUnknown() && width <= NEIGHBOURHOOD && width > NEIGHBOURHOOD / 2) {
        patch.rows = extrapolate(block);
      }
      boolean isCoarse = inside.size() >= SPLIT_POINTS || (cover < 1 && width > BORDER_WIDTH);
      if (axis < 0 || !isCoarse || depth >= Patch.MAX_DEPTH || width < 1e-3) {
        update(patch, block, cover, weight * inside.size());
        return;
      }
      patch.split(axis);
    }
    double middle = block.middle(patch.axis);
    for (int half = 0; half < 2; half++) {
      Block part = patch.blockOf(half, block);
      // A large geometry can meet the filter from a centre outside it, and counts at its rim.
      boolean takesAll = patch.blockOf(1 - half, block).shareIn(extent) == 0;
      boolean isUpper = half == 1;
      List<double[]> own =
          inside.stream().filter(p -> takesAll || (p[patch.axis] >= middle) == isUpper).toList();
      teach(patch.halves.get(half), part, own, depth + 1);
    }
    if (patch.halves.stream().allMatch(Patch::isUnknown)) {
      patch.merge(Double.NaN);
    }
  }

  /** The axis on which a block is widest beside the filter, of those that can be halved; or -1. */
  private int widestAxis(Block block) {
    return IntStream.range(0, axes.dimensions())
        .filter(axis -> !axes.isWhole(axis) || block.width(axis) >= 2)
        .boxed()
        .max(Comparator.comparingDouble(axis -> block.width(axis) / extent.width(axis)))
        .orElse(-1);
  }

  private void update(Patch leaf, Block block, double cover, double observed) {
    if (cover < LEAST_COVER) {
      return;
    }
    double before = leaf.isUnknown() ? footprint.rowsIn(block, synopsis) : leaf.rows * cover;
    double larger = Math.max(observed, before);
    double difference = Math.abs(observed - before);
    boolean isSignificant = difference > 2 * Math.sqrt(weight * larger);
    if (!leaf.isUnknown()) {
      // A sparse sample says little about a small leaf.
      double trust = Math.sqrt(cover) / (isSignificant ? 1 : Math.max(1, weight));
      leaf.rows += trust * (observed / cover - leaf.rows);
    } else if (isSignificant
        || (weight < 2 && difference > larger / 3 && (observed > before) == (rows > expected))) {
      leaf.rows = observed / cover;
    }
  }

  /**
   * Where rows have come or gone in bulk they have probably done so next door too, which no query
   * may visit for a long time. Returns NaN if there is no such sign.
   */
  private double extrapolate(Block block) {
    if (Math.abs(rows - expected) < GROSS_ERROR * Math.sqrt(Math.max(rows, expected))) {
      return Double.NaN;
    }
    double before = synopsis.applyAsDouble(block);
    if (expected > GROSS_ERROR * rows) {
      return before * rows / expected;
    }
    // Rows huddled in the middle of the filter say nothing of its surroundings.
    double rim = 2 * weight * points.stream().filter(this::isInOuterHalf).count();
    double volumes = extent.shareIn(block) / block.shareIn(extent) / footprint.cover(extent);
    double added = (Math.min(rows, rim) - expected) * volumes;
    return rows > GROSS_ERROR * expected && added > before && Double.isFinite(added)
        ? before + added
        : Double.NaN;
  }

  private boolean isInOuterHalf(double[] point) {
    double inner = Math.pow(footprint.cover(extent) / 2, 1.0 / point.length) / 2;
    return IntStream.range(0, point.length)
        .anyMatch(axis -> Math.abs(point[axis] - extent.middle(axis)) > inner * extent.width(axis));
  }
}
