package dev.rangefinder.internal.toolkit.space;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The range of a coordinate without its few far values, which would otherwise stretch a grid until
 * all other rows fell into one cell.
 *
 * @param low the start
 * @param high the end, which may equal the start
 */
public record CoreRange(double low, double high) implements Serializable {
  /** No core reaches further from zero, so that widths and areas stay finite. */
  public static final double LIMIT = 1e150;

  /** So many values may be far ones even in a small table. */
  private static final int FEW = 8;

  /** A value is far if it lies this many widths beyond the middle 98% of the values. */
  private static final double FAR = 4;

  /** Values this many widths beyond the middle half are left out however many there are. */
  private static final double ABSURD = 1e9;

  /** Refuses a range that is inverted or too wide. */
  public CoreRange {
    checkArgument(
        -LIMIT <= low && low <= high && high <= LIMIT,
        "a range must ascend and lie within %s of zero, unlike %s to %s",
        LIMIT,
        low,
        high);
  }

  /**
   * Finds the core of a coordinate. If no value is far, it is the exact range, whatever the sample.
   *
   * @param sample finite values in any order
   * @param least the least value of all rows
   * @param greatest the greatest value of all rows
   */
  public static CoreRange of(double[] sample, double least, double greatest) {
    if (sample.length == 0) {
      return least <= greatest ? new CoreRange(limit(least), limit(greatest)) : new CoreRange(0, 0);
    }
    double[] values = Arrays.stream(sample).map(CoreRange::limit).sorted().toArray();
    int quarter = values.length / 4;
    if (values[quarter] < values[values.length - 1 - quarter]) {
      values = Arrays.stream(values).filter(fence(values, quarter, ABSURD)::contains).toArray();
    }
    CoreRange near =
        fence(values, Math.max(values.length / 100, Math.min(FEW, values.length / 4)), FAR);
    double[] kept = Arrays.stream(values).filter(near::contains).toArray();
    return new CoreRange(
        near.contains(least) ? Math.min(least, kept[0]) : kept[0],
        near.contains(greatest)
            ? Math.max(greatest, kept[kept.length - 1])
            : kept[kept.length - 1]);
  }

  /** Reads what {@link #write} wrote. */
  public static CoreRange read(ByteReader in) {
    return new CoreRange(in.readDecimal(), in.readDecimal());
  }

  /** Writes both ends exactly. */
  public void write(ByteWriter out) {
    out.writeDecimal(low).writeDecimal(high);
  }

  /** The distance between the ends. */
  public double width() {
    return high - low;
  }

  /** Whether a value lies between the ends, both included. */
  public boolean contains(double value) {
    return low <= value && value <= high;
  }

  /** Returns the nearest value inside. */
  public double clamp(double value) {
    return Math.max(low, Math.min(high, value));
  }

  private static CoreRange fence(double[] sorted, int trimmed, double widths) {
    double low = sorted[trimmed];
    double high = sorted[sorted.length - 1 - trimmed];
    double margin = widths * (high - low);
    return new CoreRange(limit(low - margin), limit(high + margin));
  }

  private static double limit(double value) {
    return Math.max(-LIMIT, Math.min(LIMIT, value));
  }
}
