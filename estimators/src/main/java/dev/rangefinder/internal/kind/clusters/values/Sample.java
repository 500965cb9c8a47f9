package dev.rangefinder.internal.kind.clusters.values;

import dev.rangefinder.internal.column.Ranks;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sampled rows in random order, with each value replaced by its slot.
 *
 * @param slots by column, then by row
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
record Sample(List<Ranks> ranks, char[][] slots, int rows) {
  /** More would take longer to read than {@link Effort} allows a small budget. */
  private static final int VALUES_PER_BYTE = 500;

  /** The most rows that are used, which bounds the time and memory of building and of reading. */
  static int maxRows(int columns) {
    return Math.min(300_000, 5_000_000 / Math.max(1, columns));
  }

  static Sample of(
      List<@Nullable Object[]> rows, List<Integer> ordinals, List<Ranks> ranks, int budget) {
    long affordable = Math.max(1, (long) VALUES_PER_BYTE * budget / ranks.size());
    int size = (int) Math.min(Math.min(rows.size(), maxRows(ranks.size())), affordable);
    char[][] slots = new char[ranks.size()][size];
    for (int i = 0; i < size; i++) {
      @Nullable Object[] row = rows.get(i);
      for (int column = 0; column < slots.length; column++) {
        slots[column][i] = (char) ranks.get(column).slotOf(row[ordinals.get(column)]);
      }
    }
    return new Sample(ranks, slots, size);
  }

  int columns() {
    return slots.length;
  }
}
