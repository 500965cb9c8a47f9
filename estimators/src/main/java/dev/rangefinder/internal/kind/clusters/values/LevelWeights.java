package dev.rangefinder.internal.kind.clusters.values;

import java.util.List;

/**
 * How much each level counts. The finest knows most, but where each member stands for many rows it
 * is noisy, and coarser levels smooth it.
 *
 * @param weights from coarse to fine; they add up to {@link #TOTAL}
 * @param error a mean over the validation queries that grows with their q-errors, and is 0 at best
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
record LevelWeights(int[] weights, double error) {
  /** A weight is stored in one byte. */
  static final int TOTAL = 255;

  /** The amounts of weight that are moved between levels, from large to small. */
  private static final List<Integer> MOVES = List.of(128, 64, 32, 16, 8, 4, 2, 1);

  /** A move must take this share off the error, or it may only fit the noise of those queries. */
  private static final double LEAST_GAIN = 0.003;

  /** The weights that use nothing but the finest of so many levels. */
  static int[] finestOf(int levels) {
    int[] weights = new int[levels];
    weights[levels - 1] = TOTAL;
    return weights;
  }

  /** Moves weight from level to level for as long as that brings estimates nearer the truth. */
  static LevelWeights fit(List<double[]> estimates, double[] truths) {
    int levels = estimates.size();
    LevelWeights best = of(finestOf(levels), estimates, truths);
    for (int move : MOVES) {
      for (int from = 0; from < levels; from++) {
        for (int to = 0; to < levels; to++) {
          while (from != to && best.weights[from] >= move) {
            int[] weights = best.weights.clone();
            weights[from] -= move;
            weights[to] += move;
            LevelWeights moved = of(weights, estimates, truths);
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

  private static LevelWeights of(int[] weights, List<double[]> estimates, double[] truths) {
    double sum = 0;
    for (int query = 0; query < truths.length; query++) {
      double rows = 0;
      for (int level = 0; level < weights.length; level++) {
        rows += weights[level] * estimates.get(level)[query] / TOTAL;
      }
      double error = Math.abs(StrictMath.log(Math.max(1, rows) / Math.max(1, truths[query])));
      // A power of 1 would favour the median error, and 2 the worst cases.
      sum += error * StrictMath.sqrt(error);
    }
    return new LevelWeights(weights, sum / truths.length);
  }
}
