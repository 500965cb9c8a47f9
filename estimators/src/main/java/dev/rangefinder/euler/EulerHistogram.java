package dev.rangefinder.euler;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.kind.euler.EulerCounters;
import dev.rangefinder.internal.kind.euler.EulerSums;
import dev.rangefinder.internal.kind.euler.GridAxis;
import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.space.CoreRange;
import org.locationtech.jts.geom.Envelope;

/**
 * Counts the boxes that meet a window, from a grid of fixed size: an estimate and certain bounds,
 * each in constant time and with no allocation. Immutable and thread-safe.
 *
 * <p>Boxes and windows are closed, so touching counts. A window's sides may be infinite; one that
 * is inverted or has a NaN meets nothing.
 */
public final class EulerHistogram {
  private static final int FORMAT_VERSION = 1;

  private final EulerSums sums;

  private EulerHistogram(EulerCounters counters) {
    sums = new EulerSums(counters);
  }

  /**
   * Starts an empty histogram, which takes 32 bytes of heap for each cell. Boxes may lie outside
   * the extent: the bounds stay certain there, but the estimate is rough.
   *
   * @throws IllegalArgumentException if the extent is null or not finite, or if the grid has no
   *     cells or more than about four million
   */
  public static Builder builder(Envelope extent, int columns, int rows) {
    checkArgument(!extent.isNull(), "the extent must not be a null envelope");
    return new Builder(
        new EulerCounters(
            new GridAxis(new CoreRange(extent.getMinX(), extent.getMaxX()), columns),
            new GridAxis(new CoreRange(extent.getMinY(), extent.getMaxY()), rows)));
  }

  /**
   * Reads what {@link #toBytes} wrote.
   *
   * @throws IllegalArgumentException if the bytes are not such a histogram
   */
  public static EulerHistogram fromBytes(byte[] bytes) {
    ByteReader in = new ByteReader(bytes);
    int version = in.readByte();
    checkArgument(version == FORMAT_VERSION, "unknown histogram format %s", version);
    return new EulerHistogram(EulerCounters.fromBytes(in.readRaw(in.remaining())));
  }

  /** The stored form, of four bytes or more for each cell. */
  public byte[] toBytes() {
    return new ByteWriter()
        .writeByte(FORMAT_VERSION)
        .writeRaw(sums.toCounters().toBytes())
        .toBytes();
  }

  /** Returns a builder that starts with this histogram's boxes. */
  public Builder toBuilder() {
    return new Builder(sums.toCounters());
  }

  /** The number of boxes. */
  public long count() {
    return sums.count();
  }

  /**
   * Estimates how many boxes meet a window. The result lies between the two bounds. For a window on
   * grid lines it is exact, but for boxes that only touch the window's sides.
   */
  public double estimate(double minX, double minY, double maxX, double maxY) {
    return sums.estimate(minX, minY, maxX, maxY);
  }

  /** Returns a number of boxes that certainly meet a window. */
  public long lowerBound(double minX, double minY, double maxX, double maxY) {
    return sums.lowerBound(minX, minY, maxX, maxY);
  }

  /** Returns a number that the boxes that meet a window certainly do not exceed. */
  public long upperBound(double minX, double minY, double maxX, double maxY) {
    return sums.upperBound(minX, minY, maxX, maxY);
  }

  /**
   * Collects boxes, each in constant time whatever its size. Not thread-safe: give each thread its
   * own, and merge them.
   */
  public static final class Builder {
    private final EulerCounters counters;

    private Builder(EulerCounters counters) {
      this.counters = counters;
    }

    /**
     * Adds a box.
     *
     * @throws IllegalArgumentException if it is inverted or not finite
     */
    public Builder insert(double minX, double minY, double maxX, double maxY) {
      counters.insert(minX, minY, maxX, maxY);
      return this;
    }

    /**
     * Removes a box that was inserted. Removing any other box voids the bounds.
     *
     * @throws IllegalArgumentException if the counters show that the box is not there
     */
    public Builder delete(double minX, double minY, double maxX, double maxY) {
      counters.delete(minX, minY, maxX, maxY);
      return this;
    }

    /**
     * Adds all the boxes of another builder.
     *
     * @throws IllegalArgumentException if its extent, columns or rows differ
     */
    public Builder merge(Builder other) {
      counters.merge(other.counters);
      return this;
    }

    /** Returns the histogram of the boxes so far. The builder stays usable. */
    public EulerHistogram build() {
      return new EulerHistogram(counters);
    }
  }
}
