package dev.rangefinder.internal.kind.clusters.values;

import java.util.List;
import java.util.stream.IntStream;

/** The sampled row at each place in a partition's line, which only the writer knows. */
final class Line {
  private final Sample sample;
  private final int[] rows;
  private final int[] spare;

  Line(Sample sample) {
    this.sample = sample;
    rows = IntStream.range(0, sample.rows()).toArray();
    spare = new int[rows.length];
  }

  /** Moves the rows of a run that lie above a cut to its end, and returns how many they are. */
  int divide(int from, int to, Cut cut) {
    char[] slots = sample.slots()[cut.column()];
    int next = from;
    int above = 0;
    for (int at = from; at < to; at++) {
      if (slots[rows[at]] < cut.slot()) {
        rows[next++] = rows[at];
      } else {
        spare[above++] = rows[at];
      }
    }
    System.arraycopy(spare, 0, rows, next, above);
    return above;
  }

  /**
   * Keeps the rows that {@link Partition#thin} is about to. Each cluster is put in the order of the
   * cuts to come and gives one row from each of some equal runs, which errs less than chance does.
   */
  void thin(Partition partition, int factor, List<Cut> later) {
    Balance balance = new Balance(sample);
    int end = 0;
    for (int cluster = 0; cluster < partition.length(); cluster += partition.members(cluster)) {
      int members = partition.members(cluster);
      int kept = Partition.kept(members, factor);
      if (kept > 1) {
        sort(cluster, cluster + members, later, 0);
      }
      for (long run = 0; run < kept; run++) {
        int from = cluster + (int) (run * members / kept);
        int to = cluster + (int) ((run + 1) * members / kept);
        rows[end++] = balance.choose(rows, from, to, (double) members / kept);
      }
    }
  }

  private void sort(int from, int to, List<Cut> cuts, int first) {
    int end = to;
    for (int i = first; i < cuts.size() && end - from > 2; i++) {
      int above = divide(from, end, cuts.get(i));
      if (above < end - from) {
        sort(end - above, end, cuts, i + 1);
        end -= above;
      }
    }
  }
}
