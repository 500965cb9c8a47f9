package dev.rangefinder.benchmarks.speed;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.locationtech.jts.geom.Envelope;

/**
 * Counts exactly how many of a stream of rectangles meet each of a fixed set of windows, in
 * constant time for a rectangle.
 *
 * <p>A rectangle meets a window if it starts before the window ends and does not end before the
 * window starts, on both axes. So it is enough to count corners by their rank among the windows'
 * sides.
 */
final class ExactCounts implements Rectangles.Sink {
  private final Ranks starts;
  private final Ranks ends;
  private final Ranks bottoms;
  private final Ranks tops;
  private final List<Envelope> windows;

  /** For each kind of corner, the counts by rank on y and on x. */
  private final int[][][] corners;

  ExactCounts(List<Envelope> windows) {
    this.windows = windows;
    // A start is ranked by the windows' ends below it, an end by the starts at or below it.
    starts = new Ranks(windows, window -> Math.nextUp(window.getMaxX()));
    ends = new Ranks(windows, Envelope::getMinX);
    bottoms = new Ranks(windows, window -> Math.nextUp(window.getMaxY()));
    tops = new Ranks(windows, Envelope::getMinY);
    corners = new int[4][windows.size() + 1][windows.size() + 1];
  }

  @Override
  public void accept(double minX, double minY, double maxX, double maxY) {
    int start = starts.of(minX);
    int end = ends.of(maxX);
    int bottom = bottoms.of(minY);
    int top = tops.of(maxY);
    corners[0][bottom][start]++;
    corners[1][bottom][end]++;
    corners[2][top][start]++;
    corners[3][top][end]++;
  }

  /** Ends the stream, and returns each window's count. */
  long[] finish() {
    for (int[][] counts : corners) {
      for (int y = 0; y < counts.length; y++) {
        int inRow = 0;
        for (int x = 0; x < counts.length; x++) {
          inRow += counts[y][x];
          counts[y][x] = inRow + (y == 0 ? 0 : counts[y - 1][x]);
        }
      }
    }
    return windows.stream().mapToLong(this::count).toArray();
  }

  private long count(Envelope window) {
    int started = starts.of(window.getMaxX());
    int ended = ends.of(Math.nextDown(window.getMinX()));
    int below = bottoms.of(window.getMaxY());
    int passed = tops.of(Math.nextDown(window.getMinY()));
    return (long) corners[0][below][started]
        - corners[1][below][ended]
        - corners[2][passed][started]
        + corners[3][passed][ended];
  }

  /** Tells how many of some numbers are at or below a coordinate of the world. */
  private static final class Ranks {
    private static final int SLOTS = 1 << 14;
    private static final double SLOTS_IN_DEGREE = (SLOTS - 1) / Rectangles.WORLD_WIDTH;

    private final double[] sorted;
    private final int[] beforeSlot = new int[SLOTS];

    Ranks(List<Envelope> windows, ToDoubleFunction<Envelope> side) {
      sorted = windows.stream().mapToDouble(side).sorted().toArray();
      Arrays.setAll(beforeSlot, s -> (int) Arrays.stream(sorted).filter(v -> slot(v) < s).count());
    }

    int of(double value) {
      int rank = beforeSlot[slot(value)];
      while (rank < sorted.length && sorted[rank] <= value) {
        rank++;
      }
      return rank;
    }

    private static int slot(double value) {
      int slot = (int) ((value + Rectangles.WORLD_WIDTH / 2) * SLOTS_IN_DEGREE);
      return Math.max(0, Math.min(SLOTS - 1, slot));
    }
  }
}
