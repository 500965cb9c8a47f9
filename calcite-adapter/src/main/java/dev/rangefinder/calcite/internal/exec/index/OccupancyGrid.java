package dev.rangefinder.calcite.internal.exec.index;

import java.util.BitSet;
import java.util.List;
import org.locationtech.jts.geom.Envelope;

/**
 * A grid with a bit for each cell that some box reaches. Most rows of a selective join have no
 * partner near them, and one bit says so far sooner than a tree does.
 */
public final class OccupancyGrid {
  /** The bits then take 8 kB, which stays in the fastest cache. */
  private static final int SIDE = 256;

  private final Envelope extent = new Envelope();
  private final BitSet cells = new BitSet(SIDE * SIDE);
  private final double columnsPerUnit;
  private final double rowsPerUnit;

  OccupancyGrid(List<Envelope> boxes) {
    boxes.forEach(extent::expandToInclude);
    columnsPerUnit = SIDE / extent.getWidth();
    rowsPerUnit = SIDE / extent.getHeight();
    for (Envelope box : boxes) {
      int first = column(box.getMinX());
      int last = column(box.getMaxX());
      for (int row = row(box.getMinY()); row <= row(box.getMaxY()); row++) {
        cells.set(row * SIDE + first, row * SIDE + last + 1);
      }
    }
  }

  /** The box around all the boxes. */
  public Envelope extent() {
    return extent;
  }

  /** False only if the box meets none of the boxes. */
  public boolean mayMeet(Envelope box) {
    if (!extent.intersects(box)) {
      return false;
    }
    int first = column(box.getMinX());
    int last = column(box.getMaxX());
    for (int row = row(box.getMinY()); row <= row(box.getMaxY()); row++) {
      for (int column = first; column <= last; column++) {
        if (cells.get(row * SIDE + column)) {
          return true;
        }
      }
    }
    return false;
  }

  private int column(double x) {
    return clamp((x - extent.getMinX()) * columnsPerUnit);
  }

  private int row(double y) {
    return clamp((y - extent.getMinY()) * rowsPerUnit);
  }

  /** An extent of no width gives NaN at its edge, which becomes 0, so the order still holds. */
  private static int clamp(double cell) {
    return Math.max(0, Math.min(SIDE - 1, (int) cell));
  }
}
