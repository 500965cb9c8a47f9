package dev.rangefinder.internal.kind.clusters.values;

import dev.rangefinder.synopsis.Ranks;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** How much each column tells about each other, by Pearson's chi-square on their octiles. */
final class ColumnDependence {
  private static final int BUCKETS = 8;

  /** Enough to fill the 64 counts of a pair of columns. */
  private static final int MAX_ROWS = 8192;

  /** Bounds rows times pairs of columns, and so the time for a wide table. */
  private static final int MAX_WORK = 30_000_000;

  /** The chi-square for each row, less what chance would give. */
  private final float[][] strength;

  private final double independentBits;

  ColumnDependence(SlotSample sample) {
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
    independentBits =
        Arrays.stream(buckets).map(ColumnDependence::entropy).reduce(0.0, Double::sum);
  }

  /** The bits that a row's octiles would take if no column told anything about another. */
  double independentBits() {
    return independentBits;
  }

  /** The other columns that tell most about one. */
  int[] closestTo(int column) {
    return others(column)
        .boxed()
        .sorted(Comparator.comparingDouble(other -> -strength[column][other]))
        .limit(CutSideModel.relatedCount(strength.length))
        .mapToInt(other -> other)
        .toArray();
  }

  /** From about 0 for an independent column to 1 for one that another column repeats. */
  double strongest(int column) {
    return others(column).mapToDouble(other -> strength[column][other]).reduce(0, Math::max)
        / (BUCKETS - 1);
  }

  private IntStream others(int column) {
    return IntStream.range(0, strength.length).filter(other -> other != column);
  }

  private static double entropy(byte[] buckets) {
    int[] counts = new int[BUCKETS];
    for (byte bucket : buckets) {
      counts[bucket]++;
    }
    double nats = 0;
    for (int count : counts) {
      nats += count * StrictMath.log((double) buckets.length / Math.max(1, count));
    }
    return nats / buckets.length / StrictMath.log(2);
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
      double error = both[pair] - expected;
      sum += expected > 0 ? error * error / expected - 1 : 0;
    }
    return (float) (sum / first.length);
  }
}
