package dev.rangefinder.internal.toolkit.cell;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Turns a few sampled rows a cell into a rate for each cell. Runs of 4, 16, 64 and more
 * neighbouring cells form a hierarchy, and a run's rate is (hits + k times its parent's rate) /
 * (trials + k).
 */
public final class RateSmoother {
  /** The choices of k. An attribute that changes quickly with place gets a small one. */
  private static final double[] STRENGTHS = {0.25, 1, 3, 8, 24, 96, 512};

  /** Each run holds 2 to this power runs of the level below. */
  private static final int SHIFT = 2;

  /** Keeps a logarithm finite for a code that the histogram does not expect. */
  private static final double LEAST_RATE = 1e-6;

  /** The strength is chosen on about this many rows. */
  private static final int TEST_ROWS = 4000;

  private RateSmoother() {}

  /** The number of strengths to choose from. */
  public static int strengthCount() {
    return STRENGTHS.length;
  }

  /** One of the strengths. */
  public static double strength(int index) {
    return STRENGTHS[index];
  }

  /** Returns each cell's rate of hits in trials. */
  public static double[] rates(double[] hits, double[] trials, double strength, double overall) {
    double[] parents =
        hits.length <= 1
            ? new double[] {overall}
            : rates(sums(hits), sums(trials), strength, overall);
    double[] rates = new double[hits.length];
    for (int i = 0; i < rates.length; i++) {
      rates[i] = (hits[i] + strength * parents[i >> SHIFT]) / (trials[i] + strength);
    }
    return rates;
  }

  private static double[] sums(double[] values) {
    double[] sums = new double[(values.length + (1 << SHIFT) - 1) >> SHIFT];
    for (int i = 0; i < values.length; i++) {
      sums[i >> SHIFT] += values[i];
    }
    return sums;
  }

  /**
   * Returns the index of the strength that best predicts each sampled row's code from the other
   * rows.
   */
  public static int bestStrength(int[] starts, byte[] codes, double[] shares) {
    double[] scores = new double[STRENGTHS.length];
    int cells = starts.length - 1;
    int[][] rowsByCode =
        IntStream.range(0, shares.length)
            .mapToObj(
                code ->
                    IntStream.range(0, codes.length)
                        .filter(row -> (codes[row] & 0xFF) == code)
                        .toArray())
            .toArray(int[][]::new);
    for (int row = 0, cell = 0; row < codes.length; row += 1 + codes.length / TEST_ROWS) {
      while (starts[cell + 1] <= row) {
        cell++;
      }
      int[] alike = rowsByCode[codes[row] & 0xFF];
      double[] rates = new double[STRENGTHS.length];
      Arrays.fill(rates, Math.max(LEAST_RATE, shares[codes[row] & 0xFF]));
      for (int shift = (Integer.SIZE - Integer.numberOfLeadingZeros(cells)) / SHIFT * SHIFT;
          shift >= 0;
          shift -= SHIFT) {
        int from = starts[cell >> shift << shift];
        int to = starts[Math.min(cells, ((cell >> shift) + 1) << shift)];
        int hits = countBelow(alike, to) - countBelow(alike, from) - 1;
        Arrays.setAll(
            rates, k -> (hits + STRENGTHS[k] * rates[k]) / (to - from - 1 + STRENGTHS[k]));
      }
      Arrays.setAll(scores, k -> scores[k] + StrictMath.log(rates[k]));
    }
    return Doubles.indexOf(scores, Doubles.max(scores));
  }

  private static int countBelow(int[] sorted, int value) {
    int found = Arrays.binarySearch(sorted, value);
    return found >= 0 ? found : -found - 1;
  }
}
