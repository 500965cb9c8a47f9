package dev.rangefinder.internal.kind.clusters.values;

import dev.rangefinder.synopsis.Ranks;

/**
 * Chooses rows to stand for others so that each column keeps its distribution. For each run of
 * ranks, at several widths, it tracks the deficit: the rows seen there less the rows that the
 * chosen ones stand for. It chooses the row whose runs have the greatest deficit.
 */
final class MarginBalancer {
  /** The number of the narrowest runs. Run r lies in the wider run r / 4. */
  private static final int RUNS = 256;

  private final char[][] slots;

  /** For each column, the narrowest run of each slot. */
  private final char[][] runs;

  private final float[][] deficits;

  MarginBalancer(SlotSample sample) {
    slots = sample.slots();
    runs = new char[sample.columns()][];
    deficits = new float[sample.columns()][2 * RUNS];
    for (int column = 0; column < runs.length; column++) {
      Ranks ranks = sample.ranks().get(column);
      runs[column] = new char[ranks.slots()];
      for (int slot = 0; slot < ranks.slots(); slot++) {
        runs[column][slot] = (char) (RUNS + Math.min(RUNS - 1, (int) (RUNS * ranks.middle(slot))));
      }
    }
  }

  /**
   * Returns one of {@code rows[from]} to {@code rows[to - 1]}, to stand for {@code weight} rows.
   */
  int choose(int[] rows, int from, int to, double weight) {
    for (int i = from; i < to; i++) {
      addDeficit(rows[i], 1);
    }
    int best = rows[from];
    double most = Double.NEGATIVE_INFINITY;
    for (int i = from; i < to; i++) {
      double deficit = deficitOf(rows[i]);
      best = deficit > most ? rows[i] : best;
      most = Math.max(most, deficit);
    }
    addDeficit(best, (float) -weight);
    return best;
  }

  private void addDeficit(int row, float rows) {
    for (int column = 0; column < runs.length; column++) {
      for (int run = runs[column][slots[column][row]]; run > 1; run /= 4) {
        deficits[column][run] += rows;
      }
    }
  }

  private double deficitOf(int row) {
    double sum = 0;
    for (int column = 0; column < runs.length; column++) {
      for (int run = runs[column][slots[column][row]]; run > 1; run /= 4) {
        sum += deficits[column][run];
      }
    }
    return sum;
  }
}
