package dev.rangefinder.internal.kind.clusters.values;

import java.util.List;
import java.util.stream.IntStream;

/** The sampled row at each position of a {@link Partition}. Only the writer knows it. */
final class RowOrder {
  private final SlotSample sample;
  private final int[] rows;
  private final int[] spare;

  RowOrder(SlotSample sample) {
    this.sample = sample;
    rows = IntStream.range(0, sample.rows()).toArray();
    spare = new int[rows.length];
  }

  /** Moves the rows of a run that lie above a cut to its end, and returns how many they are. */
  int divide(int from, int to, ColumnCut cut) {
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
   * Chooses the rows that remain after {@link Partition#thin}. Each cluster is sorted by the cuts
   * to come and gives one row from each of some equal runs: a stratified sample.
   */
  void thin(Partition partition, int factor, List<ColumnCut> later) {
    MarginBalancer balancer = new MarginBalancer(sample);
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
        rows[end++] = balancer.choose(rows, from, to, (double) members / kept);
      }
    }
  }

  private void sort(int from, int to, List<ColumnCut> cuts, int first) {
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
