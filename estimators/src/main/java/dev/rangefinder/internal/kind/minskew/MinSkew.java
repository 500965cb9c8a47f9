package dev.rangefinder.internal.kind.minskew;

import com.google.common.primitives.Ints;
import dev.rangefinder.internal.build.ThreadedPasses;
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

  private final Grid grid;
  private final int step;

  /** For each axis, each item's cell. */
  private final char[][] cells;

  private final double[] weights;

  /** The items, those of each bucket together. */
  private final int[] order;

  private final double[] marginal;
  private final PriorityQueue<Cut> cuts =
      new PriorityQueue<>(Comparator.comparingDouble(Cut::gain).reversed());

  /** A bucket, whose items are those from {@code start} to {@code end} in the order. */
  private record Block(
      Node node, int[] from, int[] to, double volume, int start, int end, int depth) {}

  private record Cut(Block block, int axis, int line, double lowRows, double gain) {}

  /**
   * A tree, and its inner nodes in the order in which they were split. Undoing the last splits
   * gives the tree of fewer buckets.
   */
  public record Partition(Node root, List<Node> inner) {}

  private MinSkew(Grid grid, int step, char[][] cells, double[] weights) {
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
  public static Partition partition(
      Grid grid, int step, char[][] cells, double[] weights, int buckets) {
    return new MinSkew(grid, step, cells, weights).splitInto(buckets);
  }

  private Partition splitInto(int buckets) {
    Node root = new Node(Arrays.stream(weights).sum());
    offerBestCut(new Block(root, new int[cells.length], grid.sizes(), 1, 0, order.length, 0));
    List<Node> inner = new ArrayList<>();
    while (inner.size() + 1 < buckets && !cuts.isEmpty()) {
      ThreadedPasses.checkCancelled();
      Cut cut = cuts.remove();
      split(cut.block, cut);
      inner.add(cut.block.node);
    }
    return new Partition(root, inner);
  }

  private void split(Block block, Cut cut) {
    int middle = block.start;
    for (int i = block.start; i < block.end; i++) {
      int item = order[i];
      if (cells[cut.axis][item] < cut.line) {
        order[i] = order[middle];
        order[middle++] = item;
      }
    }
    Node low = new Node(cut.lowRows);
    Node high = new Node(block.node.rows - cut.lowRows);
    block.node.split(cut.axis, cut.line, low, high);
    double lowVolume = block.volume * lowShare(block, cut.axis, cut.line);
    double highVolume = block.volume - lowVolume;
    int[] lowTo = Node.with(block.to, cut.axis, cut.line);
    int[] highFrom = Node.with(block.from, cut.axis, cut.line);
    int depth = block.depth + 1;
    offerBestCut(new Block(low, block.from, lowTo, lowVolume, block.start, middle, depth));
    offerBestCut(new Block(high, highFrom, block.to, highVolume, middle, block.end, depth));
  }

  private void offerBestCut(Block block) {
    if (block.start < block.end && block.depth < Node.MAX_DEPTH) {
      IntStream.range(0, cells.length)
          .mapToObj(axis -> bestCut(block, axis))
          .flatMap(Optional::stream)
          .max(Comparator.comparingDouble(Cut::gain))
          .ifPresent(cuts::add);
    }
  }

  private Optional<Cut> bestCut(Block block, int axis) {
    Arrays.fill(marginal, block.from[axis], block.to[axis], 0);
    for (int i = block.start; i < block.end; i++) {
      marginal[cells[axis][order[i]]] += weights[order[i]];
    }
    double rows = block.node.rows;
    Cut best = null;
    double bestGain = NOISE * rows * rows / block.volume;
    double lowRows = 0;
    for (int line = block.from[axis] + 1; line < block.to[axis]; line++) {
      lowRows += marginal[line - 1];
      double share = lowShare(block, axis, line);
      double excess = lowRows - rows * share;
      double gain = excess * excess / (share * (1 - share) * block.volume);
      if (gain > bestGain && grid.isCoarseLine(axis, line, step)) {
        best = new Cut(block, axis, line, lowRows, gain);
        bestGain = gain;
      }
    }
    return Optional.ofNullable(best);
  }

  private double lowShare(Block block, int axis, int line) {
    int from = block.from[axis];
    return grid.width(axis, from, line) / grid.width(axis, from, block.to[axis]);
  }
}
