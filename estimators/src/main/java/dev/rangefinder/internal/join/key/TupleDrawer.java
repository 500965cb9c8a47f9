package dev.rangefinder.internal.join.key;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Draws rows of a {@link KeyTree}'s join from the sampled rows, with a fixed seed. */
public final class TupleDrawer {
  /** Enough to tell a share of a hundredth to within a sixth. */
  private static final int DRAWS = 4096;

  /** With fewer rows that have all their references, chance would do more harm than bias. */
  private static final int LEAST_CLOSED_ROWS = 100;

  private final KeyFlow flow;
  private final KeyTree tree;

  /**
   * For each subtree and sampled row, the rows of the join that whole tuples below it stand for.
   */
  private final IdentityHashMap<KeyTree, double[]> reach = new IdentityHashMap<>();

  private final double[] starts;

  /** Prepares to draw from a tree's root. */
  public TupleDrawer(KeyFlow flow, KeyTree tree) {
    this.flow = flow;
    this.tree = tree;
    double[] weights = flow.unseenOf(tree.root()).weights;
    starts = measure(tree).clone();
    // Past the rows whose references are all sampled, only those to popular rows would be drawn.
    boolean[] isOpen = openRows(tree);
    int uniform = tree.root().table().sample().uniformRows();
    int closed = (int) IntStream.range(0, uniform).takeWhile(row -> !isOpen[row]).count();
    boolean usesAll = closed == uniform || closed < LEAST_CLOSED_ROWS;
    Arrays.setAll(starts, row -> starts[row] * (usesAll ? 1 + weights[row] : row < closed ? 1 : 0));
  }

  /** Whether each sampled row refers, directly or not, to a row that is not sampled. */
  private static boolean[] openRows(KeyTree node) {
    boolean[] isOpen = new boolean[node.root().passing().length];
    for (KeyTree.Step step : node.steps()) {
      KeyMatch match = step.match();
      if (Arrays.stream(match.partners).allMatch(count -> count <= 1)) {
        boolean[] below = openRows(step.child());
        for (int row = 0; row < isOpen.length; row++) {
          int key = match.keyOfRow[row];
          isOpen[row] |=
              key >= 0
                  && match.partners[row] == 1
                  && (match.starts[key] == match.starts[key + 1]
                      || below[match.partnerRows[match.starts[key]]]);
        }
      }
    }
    return isOpen;
  }

  /** How many independent tuples the root's rows are worth. */
  public double effectiveSize() {
    double sum = Arrays.stream(starts).sum();
    return sum > 0 ? sum * sum / Arrays.stream(starts).map(weight -> weight * weight).sum() : 0;
  }

  /**
   * Returns equally likely tuples: the sampled row of each table, parents before their children.
   */
  public List<List<Integer>> draw() {
    SplittableRandom random = new SplittableRandom(0);
    List<List<Integer>> tuples = new ArrayList<>();
    double step = Arrays.stream(starts).sum() / DRAWS;
    double reached = 0;
    for (int row = 0; row < starts.length; row++) {
      reached += starts[row];
      while (reached > (tuples.size() + 0.5) * step) {
        List<Integer> tuple = new ArrayList<>();
        descend(tree, row, tuple, random);
        tuples.add(tuple);
      }
    }
    return tuples;
  }

  private double[] measure(KeyTree node) {
    double[] own = node.root().passing().clone();
    node.lifts().forEach(lift -> Arrays.setAll(own, row -> own[row] * lift[row]));
    for (KeyTree.Step step : node.steps()) {
      KeyMatch match = step.match();
      double[] below = measure(step.child());
      double[] weights = flow.unseenOf(step.child().root()).weights;
      double[] seen = new double[match.starts.length];
      double[] unseen = new double[seen.length];
      for (int partner : match.partnerRows) {
        seen[match.keyOfPartner[partner]] += below[partner];
        unseen[match.keyOfPartner[partner]] += below[partner] * weights[partner];
      }
      for (int row = 0; row < own.length; row++) {
        int key = match.keyOfRow[row];
        own[row] *=
            key < 0
                ? 0
                : match.partners[row] <= 1
                    ? seen[key]
                    : seen[key]
                        + Math.max(
                            0, unseen[key] - (match.isReflexive ? below[row] * weights[row] : 0));
      }
    }
    reach.put(node, own);
    return own;
  }

  private void descend(KeyTree node, int row, List<Integer> tuple, SplittableRandom random) {
    tuple.add(row);
    for (KeyTree.Step step : node.steps()) {
      KeyMatch match = step.match();
      double[] below = requireNonNull(reach.get(step.child()));
      double[] weights = flow.unseenOf(step.child().root()).weights;
      int picked = -1;
      double total = 0;
      for (int i = match.starts[match.keyOfRow[row]];
          i < match.starts[match.keyOfRow[row] + 1];
          i++) {
        int partner = match.partnerRows[i];
        // A row is sure to be sampled beside itself, so there it stands for no other.
        double weight =
            below[partner] * (match.isReflexive && partner == row ? 1 : 1 + weights[partner]);
        total += weight;
        picked = picked < 0 || random.nextDouble() * total < weight ? partner : picked;
      }
      descend(step.child(), picked, tuple, random);
    }
  }
}
