package dev.rangefinder.internal.kind.clusters.values;

import dev.rangefinder.internal.column.Ranks;
import java.util.Comparator;
import java.util.stream.IntStream;

/** How much each column tells about each other, by Pearson's chi-square on their octiles. */
final class Dependence {
  private static final int BUCKETS = 8;
  private static final int MAX_ROWS = 8192;

  /** Rows times pairs of columns. */
  private static final int MAX_WORK = 30_000_000;

  /** As between two normal variables whose correlation is about a third. */
  private static final double NOTABLE = 0.1;

  /** The chi-square for each row, less what chance would give. */
  private final float[][] strength;

  Dependence(Sample sample) {
    int columns = sample.columns();
    int rows = Math.min(Math.min(sample.rows(), MAX_ROWS), MAX_WORK / (columns * columns / 2 + 1));
    byte[][] buckets = new byte[columns][rows];
    strength = new float[columns][columns];
    for (int column = 0; column < columns; column++) {
      Ranks ranks = sample.ranks().get(column);
      for (int row = 0; row < rows; row++) {
        double rank = ranks.middle(sample.slots()[column][row]);
        buckets[column][row] = (byte) Math.min(BUCKETS - 1, (int) (rank * BUCKETS));
      }
      for (int other = 0; other < column; other++) {
        strength[column][other] = strength(buckets[column], buckets[other]);
        strength[other][column] = strength[column][other];
      }
    }
  }

  /** The other columns that tell most about one. */
  int[] closestTo(int column, int count) {
    return others(column)
        .boxed()
        .sorted(Comparator.comparingDouble(other -> -strength[column][other]))
        .limit(count)
        .mapToInt(other -> other)
        .toArray();
  }

  /** Whether no other column tells much about one. */
  boolean standsAlone(int column) {
    return others(column).allMatch(other -> strength[column][other] < NOTABLE);
  }

  private IntStream others(int column) {
    return IntStream.range(0, strength.length).filter(other -> other != column);
  }

  private static float strength(byte[] first, byte[] second) {
    int[] both = new int[BUCKETS * BUCKETS];
    int[] firsts = new int[BUCKETS];
    int[] seconds = new int[BUCKETS];
    for (int row = 0; row < first.length; row++) {
      both[first[row] * BUCKETS + second[row]]++;
      firsts[first[row]]++;
      seconds[second[row]]++;
    }
    double sum = 0;
    for (int pair = 0; pair < both.length; pair++) {
      double expected = (double) firsts[pair / BUCKETS] * seconds[pair % BUCKETS] / first.length;
      double miss = both[pair] - expected;
      sum += expected > 0 ? miss * miss / expected - 1 : 0;
    }
    return (float) (sum / first.length);
  }
}
