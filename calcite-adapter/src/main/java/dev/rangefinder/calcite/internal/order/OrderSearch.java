package dev.rangefinder.calcite.internal.order;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;

/** Searches for the cheapest join tree of a block. */
final class OrderSearch {
  /** Up to this many inputs every tree is considered, which takes about 3ⁿ steps. */
  private static final int EXHAUSTIVE_INPUTS = 10;

  private OrderSearch() {}

  static JoinTree cheapest(JoinTrees trees) {
    List<JoinTree> leaves = trees.leaves();
    return leaves.size() <= EXHAUSTIVE_INPUTS ? exhaustive(trees, leaves) : greedy(trees, leaves);
  }

  /**
   * Dynamic programming over the subsets of the leaves. It covers bushy trees and cross products,
   * and asks for one row count for each connected subset.
   */
  private static JoinTree exhaustive(JoinTrees trees, List<JoinTree> leaves) {
    JoinTree[] best = new JoinTree[1 << leaves.size()];
    for (int set = 1; set < best.length; set++) {
      best[set] =
          Integer.bitCount(set) == 1
              ? leaves.get(Integer.numberOfTrailingZeros(set))
              : bestSplit(trees, best, set);
    }
    return best[best.length - 1];
  }

  private static JoinTree bestSplit(JoinTrees trees, JoinTree[] best, int set) {
    List<Integer> parts = new ArrayList<>();
    for (int part = (set - 1) & set; part > (set ^ part); part = (part - 1) & set) {
      parts.add(part);
    }
    // Nothing reads the rows of the whole block, so they stay 0 unless they can decide its split.
    boolean rowsMatter =
        set < best.length - 1
            || (parts.size() > 1
                && !parts.stream()
                    .allMatch(part -> trees.costsItsRows(best[part], best[set ^ part])));
    double rows = rowsMatter ? rowsOf(trees, best, set, parts) : 0;
    int part = cheapestPart(trees, best, set, parts, rows);
    return trees.join(best[part], best[set ^ part], rows);
  }

  private static double rowsOf(JoinTrees trees, JoinTree[] best, int set, List<Integer> parts) {
    // A cross product gives them without an estimate.
    int anySplit =
        parts.stream()
            .filter(part -> !trees.haveEdge(best[part], best[set ^ part]))
            .findFirst()
            .orElseGet(() -> cheapestPart(trees, best, set, parts, 0));
    return trees.rows(best[anySplit], best[set ^ anySplit]);
  }

  private static int cheapestPart(
      JoinTrees trees, JoinTree[] best, int set, List<Integer> parts, double rows) {
    int cheapest = parts.get(0);
    double lowestCost = Double.POSITIVE_INFINITY;
    for (int part : parts) {
      double cost = trees.cost(best[part], best[set ^ part], rows);
      if (cost < lowestCost) {
        cheapest = part;
        lowestCost = cost;
      }
    }
    return cheapest;
  }

  /** Repeatedly does the join on an edge that adds the least cost, and cross products last. */
  private static JoinTree greedy(JoinTrees trees, List<JoinTree> leaves) {
    record CandidateJoin(JoinTree joined, double addedCost) {}
    List<JoinTree> forest = new ArrayList<>();
    List<CandidateJoin> steps = new ArrayList<>();
    Deque<JoinTree> arrivals = new ArrayDeque<>(leaves);
    while (true) {
      for (JoinTree tree = arrivals.poll(); tree != null; tree = arrivals.poll()) {
        for (JoinTree other : forest) {
          if (trees.haveEdge(tree, other)) {
            JoinTree joined = trees.join(tree, other);
            steps.add(new CandidateJoin(joined, joined.cost() - tree.cost() - other.cost()));
          }
        }
        forest.add(tree);
      }
      if (forest.size() == 1) {
        return forest.get(0);
      }
      forest.sort(Comparator.comparingDouble(JoinTree::rows));
      JoinTree next =
          steps.stream()
              .min(Comparator.comparingDouble(CandidateJoin::addedCost))
              .map(CandidateJoin::joined)
              .orElseGet(() -> trees.join(forest.get(0), forest.get(1)));
      forest.removeIf(tree -> (tree.inputs() & next.inputs()) != 0);
      steps.removeIf(step -> (step.joined().inputs() & next.inputs()) != 0);
      arrivals.add(next);
    }
  }
}
