package dev.rangefinder.internal.kind.euler;

import dev.rangefinder.internal.space.Core;
import dev.rangefinder.internal.space.Envelopes;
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
record GridLayout(Axis x, Axis y) {
  /** Loaded statistics may take eight times their budget; the rest is for small objects. */
  private static final double HEAP_TO_BUDGET = 7;

  private static final int SAMPLED_ROWS = 20_000;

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

  static GridLayout fit(Core x, Core y, long boxes, int budget) {
    int most = Math.min(EulerCounters.MAX_CELLS, budget / EulerCounters.CORNERS);
    for (int cells = most; cells >= 1; cells -= 1 + cells / 200) {
      double square = x.width() == 0 ? 1 : Math.sqrt(cells * x.width() / y.width());
      int columns = (int) Math.max(1, Math.min(square, Math.min(cells, Axis.MAX_INNER_CELLS)));
      int rows = y.width() == 0 ? 1 : Math.min(cells / columns, Axis.MAX_INNER_CELLS);
      if (neededBudget(columns, rows, boxes) <= budget) {
        return new GridLayout(new Axis(x, columns), new Axis(y, rows));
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
    long heap = (columns + 3L) * (rows + 3) * EulerSums.HEAP_BYTES_FOR_LINE_CROSSING;
    return Math.max(
        EulerCounters.MAX_HEADER_BYTES + EulerCounters.CORNERS * bytesForCorner,
        (long) (heap / HEAP_TO_BUDGET));
  }
}
