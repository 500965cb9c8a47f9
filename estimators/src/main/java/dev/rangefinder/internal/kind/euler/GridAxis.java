package dev.rangefinder.internal.kind.euler;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.space.CoreRange;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One side of a grid: equal cells over a core, the range of all but outlying values, and one more
 * cell at each end for all that lies beyond it.
 */
public final class GridAxis implements Serializable {
  /** Positions are counted in ticks, so that sums of widths are exact in any order. */
  static final int TICK_BITS = 10;

  static final int TICKS_IN_CELL = 1 << TICK_BITS;
  static final int MAX_INNER_CELLS = 1 << 20;
  private static final long serialVersionUID = 1;

  private final double low;
  private final double high;
  private final int innerTicks;
  private final double ticksInUnit;

  /** Divides a core into {@code innerCells} cells. */
  public GridAxis(CoreRange core, int innerCells) {
    checkArgument(
        innerCells >= 1 && innerCells <= MAX_INNER_CELLS,
        "a side of the grid must have 1 to %s cells, not %s",
        MAX_INNER_CELLS,
        innerCells);
    low = core.low();
    high = core.high();
    innerTicks = innerCells << TICK_BITS;
    double scale = innerTicks / core.width();
    ticksInUnit = Double.isFinite(scale) ? scale : 0;
  }

  static GridAxis read(ByteReader in) {
    return new GridAxis(CoreRange.read(in), (int) in.readAtMost(MAX_INNER_CELLS));
  }

  void write(ByteWriter out) {
    new CoreRange(low, high).write(out);
    out.writeUnsigned(cells() - 2);
  }

  /** The number of cells, the outer two included. */
  int cells() {
    return (innerTicks >> TICK_BITS) + 2;
  }

  /** The width of an inner cell. */
  double cellWidth() {
    return (high - low) / (cells() - 2);
  }

  boolean coreHolds(double min, double max) {
    return low <= min && min <= max && max <= high;
  }

  /** A value's position in ticks. It never falls as the value rises, which the bounds rely on. */
  int tick(double value) {
    if (value < low) {
      return TICKS_IN_CELL - 1;
    }
    return value > high ? TICKS_IN_CELL + innerTicks : innerTick(value);
  }

  /** The tick of a value that is known to lie in the core. */
  int innerTick(double value) {
    return TICKS_IN_CELL + Math.min(innerTicks - 1, (int) ((value - low) * ticksInUnit));
  }

  int cell(double value) {
    return tick(value) >> TICK_BITS;
  }

  /** Where a cell starts. The outer cells are taken to have no width. */
  double line(int cell) {
    return cell >= cells() - 1 ? high : low + Math.max(0, cell - 1) * cellWidth();
  }

  /**
   * Returns the share of its cell that lies before {@code value}. An outer cell ends at the
   * furthest value counted, {@code least} or {@code greatest}. A cell of no width gives {@code
   * ifFlat}.
   */
  double shareBefore(double value, int cell, double least, double greatest, double ifFlat) {
    if (value < low) {
      return (value - least) / (low - least);
    }
    if (value > high) {
      return (value - high) / (greatest - high);
    }
    return ticksInUnit == 0
        ? ifFlat
        : Math.min(1, (value - low) * ticksInUnit / TICKS_IN_CELL - (cell - 1));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof GridAxis axis
        && low == axis.low
        && high == axis.high
        && innerTicks == axis.innerTicks;
  }

  @Override
  public int hashCode() {
    return Objects.hash(low + 0.0, high + 0.0, innerTicks);
  }
}
