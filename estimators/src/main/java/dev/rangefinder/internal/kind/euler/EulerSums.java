package dev.rangefinder.internal.kind.euler;

import static dev.rangefinder.internal.kind.euler.EulerCounters.CORNERS;
import static dev.rangefinder.internal.kind.euler.EulerCounters.MAX_X;
import static dev.rangefinder.internal.kind.euler.EulerCounters.MAX_Y;

import dev.rangefinder.synopsis.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.locationtech.jts.geom.Envelope;

/**
 * The prefix sums of {@link EulerCounters}, which answer any closed window with a fixed number of
 * reads and no allocation. Immutable.
 *
 * <p>The estimate is that of Siddique, Eldawy and Hristidis, <i>Euler++: An Improved Selectivity
 * Estimation for Rectangular Spatial Records</i>. Their equations 1 to 4 are products of one factor
 * for each axis, so the mean width serves x and the mean height serves y. In the window's first
 * column, a box that overlaps the column counts {@code (w' + r) / (w + r)}; in a later column, a
 * box that starts there counts {@code w' / w}. Beyond the paper, the result is raised to the
 * certain lower bound, which matters where some boxes are far larger than the mean.
 *
 * <p>The first factor jumps when the window's side crosses a grid line, so for boxes with an extent
 * the estimate can fall a little as the window grows. For points it cannot.
 */
public final class EulerSums {
  static final int HEAP_PER_GRID_POINT = CORNERS * Long.BYTES;

  private final GridAxis x;
  private final GridAxis y;
  private final Envelope extent;
  private final long widthTicks;
  private final long heightTicks;

  /** For each crossing of two grid lines, the corners of each kind that lie before both. */
  private final long[] sums;

  private final int rowLength;

  /** The mean extents, in cells. */
  private final double meanWidth;

  private final double meanHeight;

  /** Sums the counters as they are now. */
  public EulerSums(EulerCounters counters) {
    x = counters.x;
    y = counters.y;
    extent = counters.extent.copy();
    widthTicks = counters.widthTicks;
    heightTicks = counters.heightTicks;
    rowLength = CORNERS * (x.cells() + 1);
    sums = new long[rowLength * (y.cells() + 1)];
    for (int i = 0; i < counters.corners.length; i++) {
      int at = after(i);
      sums[at] = counters.corners[i] + earlierCorners(at);
    }
    meanWidth = (double) widthTicks / GridAxis.TICKS_IN_CELL / Math.max(1, count());
    meanHeight = (double) heightTicks / GridAxis.TICKS_IN_CELL / Math.max(1, count());
  }

  /** Returns new counters that hold the same boxes. */
  public EulerCounters toCounters() {
    EulerCounters counters = new EulerCounters(x, y);
    Arrays.setAll(counters.corners, i -> sums[after(i)] - earlierCorners(after(i)));
    counters.extent.expandToInclude(extent);
    counters.widthTicks = widthTicks;
    counters.heightTicks = heightTicks;
    return counters;
  }

  /** The number of boxes. */
  public long count() {
    return sums[sums.length - 1];
  }

  /** Estimates how many boxes meet a window. */
  public double estimate(double minX, double minY, double maxX, double maxY) {
    if (misses(minX, minY, maxX, maxY)) {
      return 0;
    }
    double west = Math.max(minX, extent.getMinX());
    double east = Math.min(maxX, extent.getMaxX());
    int left = x.cell(west);
    int right = x.cell(east);
    double last = x.shareBefore(east, right, extent.getMinX(), extent.getMaxX(), 1);
    double skipped = x.shareBefore(west, left, extent.getMinX(), extent.getMaxX(), 0);
    double first = ((left == right ? last : 1) - skipped + meanWidth) / (1 + meanWidth);

    double south = Math.max(minY, extent.getMinY());
    double north = Math.min(maxY, extent.getMaxY());
    int bottom = y.cell(south);
    int top = y.cell(north);
    double lastRow = y.shareBefore(north, top, extent.getMinY(), extent.getMaxY(), 1);
    double skippedRow = y.shareBefore(south, bottom, extent.getMinY(), extent.getMaxY(), 0);
    double firstRow = ((bottom == top ? lastRow : 1) - skippedRow + meanHeight) / (1 + meanHeight);

    double startedInFirstRow = weightedCount((bottom + 1) * rowLength, left, right, first, last);
    double endedBefore = weightedCount(bottom * rowLength + MAX_Y, left, right, first, last);
    double boxes = firstRow * (startedInFirstRow - endedBefore);
    if (top > bottom) {
      double beforeLastRow = weightedCount(top * rowLength, left, right, first, last);
      double withLastRow = weightedCount((top + 1) * rowLength, left, right, first, last);
      boxes += beforeLastRow - startedInFirstRow + lastRow * (withLastRow - beforeLastRow);
    }
    return Math.max(boxes, (double) lowerBound(minX, minY, maxX, maxY));
  }

  /** Counts the boxes that meet the cells that a window touches. This is the AQWA estimate. */
  public long upperBound(double minX, double minY, double maxX, double maxY) {
    return misses(minX, minY, maxX, maxY)
        ? 0
        : Math.max(0, meeting(x.cell(minX), y.cell(minY), x.cell(maxX), y.cell(maxY)));
  }

  /** Counts the boxes whose cells alone show that they meet a window. */
  public long lowerBound(double minX, double minY, double maxX, double maxY) {
    if (misses(minX, minY, maxX, maxY)) {
      return 0;
    }
    int left = minX <= extent.getMinX() ? 0 : x.cell(Math.nextDown(minX)) + 1;
    int bottom = minY <= extent.getMinY() ? 0 : y.cell(Math.nextDown(minY)) + 1;
    int right = (maxX >= extent.getMaxX() ? x.cells() : x.cell(Math.nextUp(maxX))) - 1;
    int top = (maxY >= extent.getMaxY() ? y.cells() : y.cell(Math.nextUp(maxY))) - 1;
    if (left <= right + 1 || bottom <= top + 1) {
      return Math.max(0, meeting(left, bottom, right, top));
    }
    // Inside one cell, a small box would count -1 on each axis and so +1 in all. Take instead the
    // boxes that span the cell's width, plus those that span its height, less all that meet it.
    int column = left - 1;
    int row = bottom - 1;
    return Math.max(
        0,
        meeting(left, row, right, row)
            + meeting(column, bottom, column, top)
            - meeting(column, row, column, row));
  }

  /** Lists the boxes as the paper sees them: all of the mean size, with a corner in each cell. */
  List<Cell> cells() {
    double width = meanWidth * x.cellWidth();
    double height = meanHeight * y.cellWidth();
    List<Cell> cells = new ArrayList<>();
    for (int row = 0; row < y.cells(); row++) {
      for (int column = 0; column < x.cells(); column++) {
        int at = (row + 1) * rowLength + (column + 1) * CORNERS;
        long boxes = sums[at] - earlierCorners(at);
        if (boxes > 0) {
          Envelope centres =
              new Envelope(x.line(column), x.line(column + 1), y.line(row), y.line(row + 1));
          centres.translate(width / 2, height / 2);
          cells.add(new Cell(centres, (double) boxes, width, height));
        }
      }
    }
    return cells;
  }

  /** Also true of a window that is inverted or has a NaN. */
  private boolean misses(double minX, double minY, double maxX, double maxY) {
    return !(minX <= maxX
        && minY <= maxY
        && minX <= extent.getMaxX()
        && minY <= extent.getMaxY()
        && maxX >= extent.getMinX()
        && maxY >= extent.getMinY());
  }

  /** Counts the boxes that meet a block of cells. */
  private long meeting(int left, int bottom, int right, int top) {
    int below = bottom * rowLength + MAX_Y;
    int through = (top + 1) * rowLength;
    return started(through, right + 1)
        - ended(through, left)
        - started(below, right + 1)
        + ended(below, left);
  }

  /** Sums the factor for x over the boxes that one line of the prefix sums counts. */
  private double weightedCount(int line, int left, int right, double first, double last) {
    long startedInFirst = started(line, left + 1);
    double boxes = first * (startedInFirst - ended(line, left));
    if (right > left) {
      long beforeLast = started(line, right);
      boxes += (beforeLast - startedInFirst) + last * (started(line, right + 1) - beforeLast);
    }
    return boxes;
  }

  private long started(int line, int beforeColumn) {
    return sums[line + CORNERS * beforeColumn];
  }

  private long ended(int line, int beforeColumn) {
    return sums[line + CORNERS * beforeColumn + MAX_X];
  }

  /** The index of the first sum that includes a counter. */
  private int after(int counter) {
    int row = counter / (rowLength - CORNERS);
    return counter + rowLength + (row + 1) * CORNERS;
  }

  /** What a sum includes besides its own cell. */
  private long earlierCorners(int at) {
    return sums[at - CORNERS] + sums[at - rowLength] - sums[at - rowLength - CORNERS];
  }
}
