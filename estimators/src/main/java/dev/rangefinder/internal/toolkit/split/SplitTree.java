package dev.rangefinder.internal.toolkit.split;

import dev.rangefinder.internal.toolkit.HeapLimit;
import dev.rangefinder.internal.toolkit.space.Box;
import dev.rangefinder.internal.toolkit.space.Distribution;
import dev.rangefinder.internal.toolkit.space.Plane;
import dev.rangefinder.synopsis.Cell;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * An immutable copy of a tree, in three arrays over its splits, parents first. A node is named by
 * the index of its first split and the number of its splits, which is 0 for a bucket.
 */
public final class SplitTree implements Serializable {
  private static final int HEAP_PER_SPLIT = 2 * Integer.BYTES + Double.BYTES;

  private static final double SPLITS_FOR_BYTE = HeapLimit.perBudgetByte(1, 0.6) / HEAP_PER_SPLIT;

  /** A share this near to 1 is a whole block. */
  private static final double ROUNDING = 1e-12;

  private static final long serialVersionUID = 1;

  private final UniformGrid grid;
  private final double allRows;

  /** Each split's line times the number of dimensions, plus its axis. */
  private final int[] cuts;

  private final int[] lowSplits;
  private final double[] lowRows;

  public SplitTree(UniformGrid grid, SplitNode root) {
    this.grid = grid;
    allRows = root.rows;
    cuts = new int[root.splits()];
    lowSplits = new int[cuts.length];
    lowRows = new double[cuts.length];
    copy(root, 0);
  }

  /** The most splits that a synopsis of so many bytes may load. */
  public static int maxSplits(int bytes) {
    return (int) (SPLITS_FOR_BYTE * bytes);
  }

  /** Takes the rows to be spread evenly over each bucket. */
  public Distribution distribution() {
    return Distribution.ofBoxes(grid.space(), this::estimate, this::cells);
  }

  public int buckets() {
    return cuts.length + 1;
  }

  /** Returns the index of the bucket round a point, counting low halves first. */
  public int bucketOf(double[] point) {
    int bucket = 0;
    int split = 0;
    for (int splits = cuts.length; splits > 0; ) {
      int low = lowSplits[split];
      if (point[axis(split)] < line(split)) {
        splits = low;
        split++;
      } else {
        splits -= low + 1;
        split += low + 1;
        bucket += low + 1;
      }
    }
    return bucket;
  }

  private double estimate(Box query) {
    return estimate(0, cuts.length, allRows, Box.unit(grid.dimensions()), query, query.volume());
  }

  /** The query, which lies in the unit cube, covers {@code share} of the block. */
  private double estimate(int split, int splits, double rows, Box block, Box query, double share) {
    if (splits == 0 || share == 0 || share > 1 - ROUNDING) {
      return rows * share;
    }
    int axis = axis(split);
    Box low = block.with(axis, block.low(axis), line(split));
    Box high = block.with(axis, line(split), block.high(axis));
    double across = share / covered(block, query, axis);
    int below = lowSplits[split];
    return estimate(
            split + 1, below, lowRows[split], low, query, across * covered(low, query, axis))
        + estimate(
            split + 1 + below,
            splits - 1 - below,
            rows - lowRows[split],
            high,
            query,
            across * covered(high, query, axis));
  }

  private static double covered(Box block, Box query, int axis) {
    double from = Math.max(block.low(axis), query.low(axis));
    return Math.max(0, Math.min(block.high(axis), query.high(axis)) - from) / block.width(axis);
  }

  private List<Cell> cells(Plane plane) {
    List<Cell> cells = new ArrayList<>();
    collect(0, cuts.length, allRows, Box.unit(grid.dimensions()), plane, cells);
    return cells;
  }

  private void collect(
      int split, int splits, double rows, Box block, Plane plane, List<Cell> cells) {
    if (splits == 0) {
      plane.cell(plane.project(block), rows).ifPresent(cells::add);
      return;
    }
    int axis = axis(split);
    int below = lowSplits[split];
    Box low = block.with(axis, block.low(axis), line(split));
    Box high = block.with(axis, line(split), block.high(axis));
    collect(split + 1, below, lowRows[split], low, plane, cells);
    collect(split + 1 + below, splits - 1 - below, rows - lowRows[split], high, plane, cells);
  }

  private int axis(int split) {
    return cuts[split] % grid.dimensions();
  }

  private double line(int split) {
    return grid.line(axis(split), cuts[split] / grid.dimensions());
  }

  /** Returns the index after the node's last split. */
  private int copy(SplitNode node, int index) {
    SplitNode.Split split = node.split;
    if (split == null) {
      return index;
    }
    cuts[index] = split.line() * grid.dimensions() + split.axis();
    lowRows[index] = split.low().rows;
    int next = copy(split.low(), index + 1);
    lowSplits[index] = next - index - 1;
    return copy(split.high(), next);
  }
}
