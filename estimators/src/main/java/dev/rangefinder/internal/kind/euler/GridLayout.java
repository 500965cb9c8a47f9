package dev.rangefinder.internal.kind.euler;

import dev.rangefinder.internal.toolkit.HeapLimit;
import dev.rangefinder.internal.toolkit.space.CoreRange;
import dev.rangefinder.internal.toolkit.space.Envelopes;
import dev.rangefinder.synopsis.BuildContext;
import dev.rangefinder.table.Place;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * Chooses the finest grid of near-square cells that is sure to keep a budget.
 *
 * @param x the columns
 * @param y the rows
 */
record GridLayout(GridAxis x, GridAxis y) {
  /** The prefix sums replace the stored bytes. */
  private static final double HEAP_PER_BYTE = HeapLimit.perBudgetByte(0, 1);

  /** So many rows are enough to find the core of the data, over which the grid is laid. */
  private static final int SAMPLED_ROWS = 20_000;

  /** Each grid that is tried has one part in so many fewer cells than the last. */
  private static final int SEARCH_DIVISOR = 200;

  static GridLayout of(Place place, BuildContext context) {
    List<@Nullable Object[]> sample = context.sample();
    List<Envelope> boxes =
        Envelopes.of(place, sample.subList(0, Math.min(SAMPLED_ROWS, sample.size())));
    Envelope extent = context.extent(place);
    return fit(
        Envelopes.core(boxes, extent, 0),
        Envelopes.core(boxes, extent, 1),
        context.rowCount(),
        context.budget());
  }

  static GridLayout fit(CoreRange x, CoreRange y, long boxes, int budget) {
    int most = Math.min(EulerCounters.MAX_CELLS, budget / EulerCounters.CORNERS);
    for (int cells = most; cells >= 1; cells -= 1 + cells / SEARCH_DIVISOR) {
      double square = x.width() == 0 ? 1 : Math.sqrt(cells * x.width() / y.width());
      int columns = (int) Math.max(1, Math.min(square, Math.min(cells, GridAxis.MAX_INNER_CELLS)));
      int rows = y.width() == 0 ? 1 : Math.min(cells / columns, GridAxis.MAX_INNER_CELLS);
      if (neededBudget(columns, rows, boxes) <= budget) {
        return new GridLayout(new GridAxis(x, columns), new GridAxis(y, rows));
      }
    }
    throw new IllegalArgumentException(
        "an Euler histogram needs %s bytes or more but has %s; raise the budget"
            .formatted(neededBudget(1, 1, boxes), budget));
  }

  private static long neededBudget(int columns, int rows, long boxes) {
    long cells = (columns + 2L) * (rows + 2);
    if (cells > EulerCounters.MAX_CELLS) {
      return Long.MAX_VALUE;
    }
    // A counter takes one byte, and one more for each power of 128 that it reaches.
    long bytesForCorner = cells;
    for (long reaching = boxes / 128; reaching > 0; reaching /= 128) {
      bytesForCorner += Math.min(cells, reaching);
    }
    long heap = (columns + 3L) * (rows + 3) * EulerSums.HEAP_PER_GRID_POINT;
    return Math.max(
        EulerCounters.MAX_HEADER_BYTES + EulerCounters.CORNERS * bytesForCorner,
        (long) (heap / HEAP_PER_BYTE));
  }
}
