package dev.rangefinder.internal.kind.clusters.values;

import dev.rangefinder.internal.toolkit.io.Coder;

/** Codes how many of a cluster's members lie above a cut, as a beta-binomial count. */
final class CountCodec {
  /** No count is taken to be rarer than this, relative to the expected one. */
  private static final double RAREST = 1e-7;

  private double[] below = new double[64];

  /**
   * Codes a count from 0 to {@code members}.
   *
   * @param chance the chance that one member lies above
   * @param correlation the correlation of any two members, above 0 and below 1
   */
  int code(Coder coder, int count, int members, double chance, double correlation) {
    if (members == 1) {
      return coder.expectedBit(count == 1, chance) ? 1 : 0;
    }
    accumulate(members, chance, 1 / correlation - 1);
    int low = 0;
    int high = members + 1;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      double upper = (below[high] - below[middle]) / (below[high] - below[low]);
      if (coder.expectedBit(count >= middle, upper)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Sets {@code below[k]} in proportion to the chance of a count under k. */
  private void accumulate(int members, double chance, double strength) {
    if (below.length < members + 2) {
      below = new double[members + 2];
    }
    double up = chance * strength;
    double down = strength - up;
    // Going outward from the mean, weights cannot overflow.
    int mean = (int) (chance * members + 0.5);
    below[mean + 1] = 1;
    for (int k = mean; k < members; k++) {
      double ratio = (members - k) * (k + up) / ((k + 1) * (members - k - 1 + down));
      below[k + 2] = Math.max(RAREST, below[k + 1] * ratio);
    }
    for (int k = mean; k > 0; k--) {
      double ratio = k * (members - k + down) / ((members - k + 1) * (k - 1 + up));
      below[k] = Math.max(RAREST, below[k + 1] * ratio);
    }
    for (int k = 0; k <= members; k++) {
      below[k + 1] += below[k];
    }
  }
}
