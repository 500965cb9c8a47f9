package dev.rangefinder.internal.join;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds how much of a tree of joins also passes the conditions that close its cycles, by drawing
 * tuples of cells from the tree with a fixed seed.
 *
 * <p>Rows that are already joined are closer together than their cells say. So a closing
 * condition's chance is divided by that of the loosest pairing on the path between its ends, as if
 * one implied the other as far as it can.
 */
final class CycleSampler {
  /** Enough to tell a share of a tenth to within about 15%. */
  private static final int DRAWS = 512;

  /** A condition that no draw passed is rare, not impossible. */
  private static final double LEAST_PASSING_DRAWS = 0.1;

  private final JoinCache cache;
  private final PlaceNode root;
  private final SplittableRandom random = new SplittableRandom(0);
  private final Map<PlaceNode, Draws> draws = new HashMap<>();

  CycleSampler(JoinCache cache, PlaceNode root) {
    this.cache = cache;
    this.root = root;
  }

  double passingShare(List<PlaceNode.PlaceEdge> closing) {
    double[] joinedWeights = cache.joinedWeights(root.subtree(null));
    double step = SpatialNetwork.sum(joinedWeights) / DRAWS;
    int[] cells = new int[DRAWS];
    double reached = joinedWeights[0];
    for (int draw = 0, cell = 0; draw < DRAWS; draw++) {
      while (reached < (draw + 0.5) * step && cell + 1 < joinedWeights.length) {
        reached += joinedWeights[++cell];
      }
      cells[draw] = cell;
    }
    descend(root, new Draws(null, cells, new double[DRAWS]));
    double[] passing = new double[DRAWS];
    Arrays.fill(passing, 1);
    closing.forEach(placeEdge -> apply(placeEdge, passing));

    return Math.max(SpatialNetwork.sum(passing), LEAST_PASSING_DRAWS) / DRAWS;
  }

  private void descend(PlaceNode node, Draws own) {
    draws.put(node, own);
    for (PlaceNode.PlaceEdge placeEdge : node.placeEdges()) {
      if (!draws.containsKey(placeEdge.to())) {
        MatchMatrix matrix = cache.matrix(placeEdge.pairing());
        double[] joinedWeights = cache.joinedWeights(placeEdge.to().subtree(node));
        double[] merged = MatchMatrix.merge(joinedWeights, matrix.toShift());
        Draws next = new Draws(node, new int[DRAWS], new double[DRAWS]);
        for (int draw = 0; draw < DRAWS; draw++) {
          int cell = own.cells[draw] >> matrix.fromShift();
          int pair =
              pick(
                  matrix.starts()[cell],
                  matrix.starts()[cell + 1],
                  k -> matrix.chances()[k] * merged[matrix.targets()[k]]);
          if (pair >= 0) {
            int first = matrix.targets()[pair] << matrix.toShift();
            next.cells[draw] =
                Math.max(
                    first,
                    pick(
                        first,
                        Math.min(joinedWeights.length, first + (1 << matrix.toShift())),
                        i -> joinedWeights[i]));
            next.chances[draw] = matrix.chances()[pair];
          }
        }
        descend(placeEdge.to(), next);
      }
    }
  }

  /** Draws an index in proportion to its weight; -1 if none has any. */
  private int pick(int from, int to, IntToDoubleFunction weight) {
    double total = 0;
    for (int i = from; i < to; i++) {
      total += weight.applyAsDouble(i);
    }
    double rest = random.nextDouble() * total;
    int picked = -1;
    for (int i = from; i < to && rest >= 0; i++) {
      double own = weight.applyAsDouble(i);
      picked = own > 0 ? i : picked;
      rest -= own;
    }
    return picked;
  }

  private void apply(PlaceNode.PlaceEdge placeEdge, double[] passing) {
    MatchMatrix matrix = cache.matrix(placeEdge.pairing());
    // A node's draws hold the pairing to its parent, and the path has the pairings that only one
    // end has.
    List<Draws> path =
        List.copyOf(Sets.symmetricDifference(ancestry(placeEdge.from()), ancestry(placeEdge.to())));
    int[] from = drawsOf(placeEdge.from()).cells;
    int[] to = drawsOf(placeEdge.to()).cells;
    for (int draw = 0; draw < DRAWS; draw++) {
      double loosest = 0;
      for (Draws step : path) {
        loosest = Math.max(loosest, step.chances[draw]);
      }
      double chance = matrix.chance(from[draw], to[draw]);
      passing[draw] *= chance == 0 ? 0 : Math.min(1, chance / loosest);
    }
  }

  private Set<Draws> ancestry(PlaceNode node) {
    Set<Draws> ancestry = new HashSet<>();
    for (PlaceNode up = node; up != null; up = drawsOf(up).parent) {
      ancestry.add(drawsOf(up));
    }
    return ancestry;
  }

  private Draws drawsOf(PlaceNode node) {
    return requireNonNull(draws.get(node));
  }

  /** A node's cell in each draw, and the chance of its pairing to its parent there. */
  private record Draws(@Nullable PlaceNode parent, int[] cells, double[] chances) {}
}
