package dev.rangefinder.internal.kind.clusters.values;

import java.util.List;

/**
 * How much each level counts. The finest knows most, but where each member stands for many rows it
 * is noisy, and coarser levels smooth it.
 *
 * @param weights from coarse to fine; they add up to {@link #WHOLE}
 * @param error a mean over the trial's queries that grows with their q-errors, and is 0 at best
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
record Blend(int[] weights, double error) {
  static final int WHOLE = 255;

  private static final List<Integer> MOVES = List.of(128, 64, 32, 16, 8, 4, 2, 1);

  /** A move must take this share off the error, or it may only fit the trial's luck. */
  private static final double LEAST_GAIN = 0.003;

  /** The weights that use nothing but the finest of so many levels. */
  static int[] finestOf(int levels) {
    int[] weights = new int[levels];
    weights[levels - 1] = WHOLE;
    return weights;
  }

  /** Moves weight from level to level for as long as that brings estimates nearer the truth. */
  static Blend fit(List<double[]> estimates, double[] truths) {
    int levels = estimates.size();
    Blend best = of(finestOf(levels), estimates, truths);
    for (int move : MOVES) {
      for (int from = 0; from < levels; from++) {
        for (int to = 0; to < levels; to++) {
          while (from != to && best.weights[from] >= move) {
            int[] weights = best.weights.clone();
            weights[from] -= move;
            weights[to] += move;
            Blend moved = of(weights, estimates, truths);
            if (moved.error >= (1 - LEAST_GAIN) * best.error) {
              break;
            }
            best = moved;
          }
        }
      }
    }
    return best;
  }

  private static Blend of(int[] weights, List<double[]> estimates, double[] truths) {
    double sum = 0;
    for (int query = 0; query < truths.length; query++) {
      double rows = 0;
      for (int level = 0; level < weights.length; level++) {
        rows += weights[level] * estimates.get(level)[query] / WHOLE;
      }
      double miss = Math.abs(StrictMath.log(Math.max(1, rows) / Math.max(1, truths[query])));
      // Halfway between what serves the median and what serves the worst cases.
      sum += miss * StrictMath.sqrt(miss);
    }
    return new Blend(weights, sum / truths.length);
  }
}
