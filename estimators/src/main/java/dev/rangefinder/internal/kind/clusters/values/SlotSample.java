package dev.rangefinder.internal.kind.clusters.values;

import dev.rangefinder.internal.toolkit.io.DecodeLimit;
import dev.rangefinder.synopsis.Ranks;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sampled rows in random order, with each value replaced by its slot: the step of its column's
 * {@link Ranks} that holds it.
 *
 * @param slots by column, then by row
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
record SlotSample(List<Ranks> ranks, char[][] slots, int rows) {
  /** More would take longer to read than {@link DecodeLimit} allows a small budget. */
  private static final int VALUES_PER_BYTE = 500;

  // These bound the time and memory of building and of reading.
  private static final int MAX_ROWS = 300_000;
  private static final int MAX_VALUES = 5_000_000;

  static int maxRows(int columns) {
    return Math.min(MAX_ROWS, MAX_VALUES / Math.max(1, columns));
  }

  static SlotSample of(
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
    return new SlotSample(ranks, slots, size);
  }

  int columns() {
    return slots.length;
  }
}
