package dev.rangefinder.internal.kind.clusters.values;

import dev.rangefinder.internal.column.Ranks;

/**
 * Chooses rows to stand for others so that each column keeps its distribution. It tracks how many
 * rows are owed to each run of ranks, at several widths, and takes the row that is owed most.
 */
final class Balance {
  /** The number of the narrowest runs. Run r lies in the wider run r / 4. */
  private static final int RUNS = 256;

  private final char[][] slots;

  /** For each column, the narrowest run of each slot. */
  private final char[][] runs;

  private final float[][] owed;

  Balance(Sample sample) {
    slots = sample.slots();
    runs = new char[sample.columns()][];
    owed = new float[sample.columns()][2 * RUNS];
    for (int column = 0; column < runs.length; column++) {
      Ranks ranks = sample.ranks().get(column);
      runs[column] = new char[ranks.slots()];
      for (int slot = 0; slot < ranks.slots(); slot++) {
        runs[column][slot] = (char) (RUNS + Math.min(RUNS - 1, (int) (RUNS * ranks.middle(slot))));
      }
    }
  }

  /** Returns one of {@code rows[from]} to {@code rows[to - 1]}, which will count as so many. */
  int choose(int[] rows, int from, int to, double weight) {
    for (int i = from; i < to; i++) {
      owe(rows[i], 1);
    }
    int best = rows[from];
    double most = Double.NEGATIVE_INFINITY;
    for (int i = from; i < to; i++) {
      double debt = owedTo(rows[i]);
      best = debt > most ? rows[i] : best;
      most = Math.max(most, debt);
    }
    owe(best, (float) -weight);
    return best;
  }

  private void owe(int row, float rows) {
    for (int column = 0; column < runs.length; column++) {
      for (int run = runs[column][slots[column][row]]; run > 1; run /= 4) {
        owed[column][run] += rows;
      }
    }
  }

  private double owedTo(int row) {
    double sum = 0;
    for (int column = 0; column < runs.length; column++) {
      for (int run = runs[column][slots[column][row]]; run > 1; run /= 4) {
        sum += owed[column][run];
      }
    }
    return sum;
  }
}
