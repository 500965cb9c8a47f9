package dev.rangefinder.internal.toolkit.split;

import com.google.common.primitives.Ints;
import dev.rangefinder.internal.toolkit.Cancellation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * The greedy partitioning of Acharya, Poosala and Ramaswamy, <i>Selectivity estimation in spatial
 * databases</i>: make the one cut, in any bucket, that most lowers the spatial skew, which is the
 * sum of the squared differences between each cell's count and its bucket's mean.
 *
 * <p>Cutting n rows in a volume v lowers that sum by n₁²/v₁ + n₂²/v₂ - n²/v, for which the marginal
 * counts suffice. So the grid is never laid out in memory, and it may have many dimensions.
 */
public final class MinSkew {
  /** A smaller share of a bucket's n²/v is rounding error. */
  private static final double NOISE = 1e-12;

  private final UniformGrid grid;
  private final int step;

  /** For each axis, each item's cell. */
  private final char[][] cells;

  private final double[] weights;

  /** The items, those of each bucket together. */
  private final int[] order;

  private final double[] marginal;
  private final PriorityQueue<ScoredSplit> cuts =
      new PriorityQueue<>(Comparator.comparingDouble(ScoredSplit::gain).reversed());

  /** A bucket, whose items are those from {@code start} to {@code end} in the order. */
  private record OpenBucket(
      SplitNode node, int[] from, int[] to, double volume, int start, int end, int depth) {}

  private record ScoredSplit(OpenBucket bucket, int axis, int line, double lowRows, double gain) {}

  /**
   * A tree, and its inner nodes in the order in which they were split. Undoing the last splits
   * gives the tree of fewer buckets.
   */
  public record Partitioning(SplitNode root, List<SplitNode> inner) {}

  private MinSkew(UniformGrid grid, int step, char[][] cells, double[] weights) {
    this.grid = grid;
    this.step = step;
    this.cells = cells;
    this.weights = weights;
    order = IntStream.range(0, weights.length).toArray();
    marginal = new double[Ints.max(grid.sizes())];
  }

  /**
   * Partitions a grid into at most so many buckets.
   *
   * @param step cuts are made only between runs of so many cells
   * @param cells for each axis, the cell of each item
   * @param weights the rows that each item stands for
   */
  public static Partitioning partition(
      UniformGrid grid, int step, char[][] cells, double[] weights, int buckets) {
    return new MinSkew(grid, step, cells, weights).splitInto(buckets);
  }

  private Partitioning splitInto(int buckets) {
    SplitNode root = new SplitNode(Arrays.stream(weights).sum());
    offerBestCut(new OpenBucket(root, new int[cells.length], grid.sizes(), 1, 0, order.length, 0));
    List<SplitNode> inner = new ArrayList<>();
    while (inner.size() + 1 < buckets && !cuts.isEmpty()) {
      Cancellation.check();
      ScoredSplit cut = cuts.remove();
      split(cut.bucket, cut);
      inner.add(cut.bucket.node);
    }
    return new Partitioning(root, inner);
  }

  private void split(OpenBucket bucket, ScoredSplit cut) {
    int middle = bucket.start;
    for (int i = bucket.start; i < bucket.end; i++) {
      int item = order[i];
      if (cells[cut.axis][item] < cut.line) {
        order[i] = order[middle];
        order[middle++] = item;
      }
    }
    SplitNode low = new SplitNode(cut.lowRows);
    SplitNode high = new SplitNode(bucket.node.rows - cut.lowRows);
    bucket.node.split(cut.axis, cut.line, low, high);
    double lowVolume = bucket.volume * lowShare(bucket, cut.axis, cut.line);
    double highVolume = bucket.volume - lowVolume;
    int[] lowTo = SplitNode.with(bucket.to, cut.axis, cut.line);
    int[] highFrom = SplitNode.with(bucket.from, cut.axis, cut.line);
    int depth = bucket.depth + 1;
    offerBestCut(new OpenBucket(low, bucket.from, lowTo, lowVolume, bucket.start, middle, depth));
    offerBestCut(new OpenBucket(high, highFrom, bucket.to, highVolume, middle, bucket.end, depth));
  }

  private void offerBestCut(OpenBucket bucket) {
    if (bucket.start < bucket.end && bucket.depth < SplitNode.MAX_DEPTH) {
      IntStream.range(0, cells.length)
          .mapToObj(axis -> bestCut(bucket, axis))
          .flatMap(Optional::stream)
          .max(Comparator.comparingDouble(ScoredSplit::gain))
          .ifPresent(cuts::add);
    }
  }

  private Optional<ScoredSplit> bestCut(OpenBucket bucket, int axis) {
    Arrays.fill(marginal, bucket.from[axis], bucket.to[axis], 0);
    for (int i = bucket.start; i < bucket.end; i++) {
      marginal[cells[axis][order[i]]] += weights[order[i]];
    }
    double rows = bucket.node.rows;
    ScoredSplit best = null;
    double bestGain = NOISE * rows * rows / bucket.volume;
    double lowRows = 0;
    for (int line = bucket.from[axis] + 1; line < bucket.to[axis]; line++) {
      lowRows += marginal[line - 1];
      double share = lowShare(bucket, axis, line);
      double excess = lowRows - rows * share;
      double gain = excess * excess / (share * (1 - share) * bucket.volume);
      if (gain > bestGain && grid.isCoarseLine(axis, line, step)) {
        best = new ScoredSplit(bucket, axis, line, lowRows, gain);
        bestGain = gain;
      }
    }
    return Optional.ofNullable(best);
  }

  private double lowShare(OpenBucket bucket, int axis, int line) {
    int from = bucket.from[axis];
    return grid.width(axis, from, line) / grid.width(axis, from, bucket.to[axis]);
  }
}
