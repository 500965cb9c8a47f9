package dev.rangefinder.internal.toolkit.split;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.space.Dimension;
import dev.rangefinder.internal.toolkit.space.Space;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * Equal cells over the core of each dimension. NULL and each tail have one cell more, so that no
 * cell mixes them with ordinary values.
 *
 * @param resolution the number of cells across a core
 */
public record UniformGrid(Space space, int resolution) implements Serializable {
  public static final int MAX_RESOLUTION = 4096;

  /** Reads a resolution that was written as an unsigned number. */
  public static UniformGrid read(Space space, ByteReader in) {
    int resolution = (int) in.readAtMost(MAX_RESOLUTION);
    checkArgument(resolution > 0, "a grid has no cells");
    return new UniformGrid(space, resolution);
  }

  public int dimensions() {
    return space.dimensions();
  }

  /** The number of cells along an axis. */
  public int size(int axis) {
    return firstOfCore(axis) + resolution + (space.dimension(axis).coreEnd() < 1 ? 1 : 0);
  }

  /** Where a cell starts; {@link #size} gives the end of the last. */
  public double line(int axis, int cell) {
    Dimension dimension = space.dimension(axis);
    int inCore = cell - firstOfCore(axis);
    if (inCore < 0) {
      return cell == 0 ? 0 : dimension.nullEnd();
    }
    double length = dimension.coreEnd() - dimension.coreStart();
    return inCore > resolution ? 1 : dimension.coreStart() + length * inCore / resolution;
  }

  /** The distance between the starts of two cells. */
  public double width(int axis, int from, int to) {
    return line(axis, to) - line(axis, from);
  }

  /** Returns the cell that holds a coordinate, or is nearest to it. */
  public int cellOf(int axis, double unit) {
    Dimension dimension = space.dimension(axis);
    int first = firstOfCore(axis);
    if (unit < dimension.coreStart()) {
      return unit < dimension.nullEnd() ? 0 : Math.max(0, first - 1);
    }
    double share = (unit - dimension.coreStart()) / (dimension.coreEnd() - dimension.coreStart());
    return Math.min(size(axis) - 1, first + (int) (Math.min(1, share) * resolution));
  }

  /** Whether a line remains when every {@code step} cells of the core are taken as one. */
  boolean isCoarseLine(int axis, int line, int step) {
    int inCore = line - firstOfCore(axis);
    return inCore <= 0 || inCore >= resolution || inCore % step == 0;
  }

  int[] sizes() {
    return IntStream.range(0, dimensions()).map(this::size).toArray();
  }

  private int firstOfCore(int axis) {
    Dimension dimension = space.dimension(axis);
    return (dimension.nullEnd() > 0 ? 1 : 0)
        + (dimension.coreStart() > dimension.nullEnd() ? 1 : 0);
  }
}
