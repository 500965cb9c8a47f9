package dev.rangefinder.internal.kind.euler;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import java.io.Serializable;
import java.util.Arrays;
import org.locationtech.jts.geom.Envelope;

/**
 * The counters of an Euler histogram while it is being filled. Not thread-safe.
 *
 * <p>The paper keeps four counters in each cell (boxes that overlap it, that have their left edge,
 * their top edge or their corner in it) and adds to every cell that a box covers. Here each cell
 * counts the four kinds of corner instead. These are the difference arrays of the paper's counters,
 * so a box of any size costs four additions, and counters merge and delete exactly.
 *
 * <pre>
 * x axis | y axis | extent: 4 numbers | widths | heights | 4 counters for each cell, row by row
 * </pre>
 */
public final class EulerCounters implements Serializable {
  /** A corner's number is the sum of these for the sides at which it lies. */
  static final int MAX_X = 1;

  static final int MAX_Y = 2;
  static final int CORNERS = 4;

  /** Keeps the prefix sums within 128 MB. */
  static final int MAX_CELLS = 1 << 22;

  /** The most bytes that precede the counters. */
  static final int MAX_HEADER_BYTES = 2 * (2 * 9 + 3) + 4 * 9 + 2 * 9;

  private static final long MAX_BOXES = 1L << 53;
  private static final long serialVersionUID = 1;

  final GridAxis x;
  final GridAxis y;
  final long[] corners;

  /** Holds the cores and every box that was ever inserted. */
  final Envelope extent;

  long widthTicks;
  long heightTicks;
  private final int rowLength;

  /** Starts with no boxes. */
  public EulerCounters(GridAxis x, GridAxis y) {
    checkArgument(
        (long) x.cells() * y.cells() <= MAX_CELLS,
        "a grid may have %s cells with its border, not %s by %s",
        MAX_CELLS,
        x.cells(),
        y.cells());
    this.x = x;
    this.y = y;
    rowLength = CORNERS * x.cells();
    corners = new long[rowLength * y.cells()];
    extent = new Envelope(x.line(0), x.line(x.cells()), y.line(0), y.line(y.cells()));
  }

  /** Reads what {@link #toBytes} wrote, or throws {@link IllegalArgumentException}. */
  public static EulerCounters fromBytes(byte[] bytes) {
    ByteReader in = new ByteReader(bytes);
    GridAxis x = GridAxis.read(in);
    GridAxis y = GridAxis.read(in);
    checkArgument((long) CORNERS * x.cells() * y.cells() <= in.remaining(), "too few counters");
    EulerCounters counters = new EulerCounters(x, y);
    counters.expandExtent(in.readDecimal(), in.readDecimal(), in.readDecimal(), in.readDecimal());
    counters.widthTicks = in.readAtMost(Long.MAX_VALUE);
    counters.heightTicks = in.readAtMost(Long.MAX_VALUE);
    long[] totals = new long[CORNERS];
    for (int i = 0; i < counters.corners.length; i++) {
      counters.corners[i] = in.readAtMost(MAX_BOXES - totals[i % CORNERS]);
      totals[i % CORNERS] += counters.corners[i];
    }
    checkArgument(Arrays.stream(totals).distinct().count() == 1, "the counters disagree");
    checkArgument(in.remaining() == 0, "bytes follow the last counter");
    return counters;
  }

  /** The stored form. */
  public byte[] toBytes() {
    ByteWriter out = new ByteWriter();
    x.write(out);
    y.write(out);
    out.writeDecimal(extent.getMinX()).writeDecimal(extent.getMinY());
    out.writeDecimal(extent.getMaxX()).writeDecimal(extent.getMaxY());
    out.writeUnsigned(widthTicks).writeUnsigned(heightTicks);
    for (long counter : corners) {
      out.writeUnsigned(counter);
    }
    return out.toBytes();
  }

  /** Counts a box, which must be finite and not inverted. */
  public void insert(double minX, double minY, double maxX, double maxY) {
    if (x.coreHolds(minX, maxX) && y.coreHolds(minY, maxY)) {
      add(x.innerTick(minX), y.innerTick(minY), x.innerTick(maxX), y.innerTick(maxY), 1);
    } else {
      expandExtent(minX, minY, maxX, maxY);
      add(x.tick(minX), y.tick(minY), x.tick(maxX), y.tick(maxY), 1);
    }
  }

  /** Takes back a box. If the counters show that it is not there, throws and changes nothing. */
  public void delete(double minX, double minY, double maxX, double maxY) {
    checkBox(minX, minY, maxX, maxY);
    int left = x.tick(minX);
    int bottom = y.tick(minY);
    int right = x.tick(maxX);
    int top = y.tick(maxY);
    checkArgument(
        corners[index(left, bottom)] > 0
            && corners[index(right, bottom) + MAX_X] > 0
            && corners[index(left, top) + MAX_Y] > 0
            && corners[index(right, top) + MAX_X + MAX_Y] > 0
            && right - left <= widthTicks
            && top - bottom <= heightTicks,
        "the box from (%s, %s) to (%s, %s) was not inserted",
        minX,
        minY,
        maxX,
        maxY);
    add(left, bottom, right, top, -1);
  }

  /** Adds the boxes of counters on the same grid. */
  public void merge(EulerCounters other) {
    checkArgument(
        x.equals(other.x) && y.equals(other.y),
        "histograms merge only if they have the same extent, columns and rows");
    Arrays.setAll(corners, i -> corners[i] + other.corners[i]);
    extent.expandToInclude(other.extent);
    widthTicks += other.widthTicks;
    heightTicks += other.heightTicks;
  }

  private void add(int left, int bottom, int right, int top, int boxes) {
    corners[index(left, bottom)] += boxes;
    corners[index(right, bottom) + MAX_X] += boxes;
    corners[index(left, top) + MAX_Y] += boxes;
    corners[index(right, top) + MAX_X + MAX_Y] += boxes;
    widthTicks += (long) boxes * (right - left);
    heightTicks += (long) boxes * (top - bottom);
  }

  private int index(int xTick, int yTick) {
    return (yTick >> GridAxis.TICK_BITS) * rowLength + (xTick >> GridAxis.TICK_BITS) * CORNERS;
  }

  private void expandExtent(double minX, double minY, double maxX, double maxY) {
    checkBox(minX, minY, maxX, maxY);
    extent.expandToInclude(minX, minY);
    extent.expandToInclude(maxX, maxY);
  }

  private static void checkBox(double minX, double minY, double maxX, double maxY) {
    if (!(isSide(minX, maxX) && isSide(minY, maxY))) {
      throw new IllegalArgumentException(
          "a box must be finite and not inverted, unlike (%s, %s) to (%s, %s)"
              .formatted(minX, minY, maxX, maxY));
    }
  }

  private static boolean isSide(double min, double max) {
    return Double.isFinite(min) && min <= max && Double.isFinite(max);
  }
}
