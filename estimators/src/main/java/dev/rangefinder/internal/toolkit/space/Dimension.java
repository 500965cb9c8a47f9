package dev.rangefinder.internal.toolkit.space;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.synopsis.ColumnStatistics.Bin;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Lays the positions of one column or coordinate along the line from 0 to 1.
 *
 * <pre>
 *     0                                          1
 * ... | NULL | low tail |   core   | high tail | ...
 * </pre>
 *
 * <p>The core is linear, except that whole numbers and frequent values have a width, so that {@code
 * =} has a volume. NULL and each tail are there only if some row needs them; a tail squeezes in all
 * far values, however far. Where there is no tail, values beyond the core run on past 0 and 1.
 */
public final class Dimension implements Serializable {
  /** NULL and the tails take whole steps, so that quantized buckets can fence them off. */
  private static final int STEPS = 256;

  private static final double TAIL = 2.0 / STEPS;
  private static final int MAX_NULL_STEPS = STEPS - 16;
  private static final double FREQUENT_SHARE = 0.01;

  /** Frequent values leave some of the core to the others, even if there are none yet. */
  private static final double MAX_FREQUENT_WIDTH = 0.9;

  /** In widths of the core. */
  private static final double MAX_DISTANCE = 1e12;

  private static final long serialVersionUID = 1;

  private final CoreRange core;
  private final int nullSteps;
  private final boolean lowTail;
  private final boolean highTail;
  private final double halfWidth;
  private final double[] frequent;

  /** The share of the core that the frequent values before each one take. */
  private final double[] frequentBefore;

  private Dimension(
      CoreRange core,
      int nullSteps,
      boolean lowTail,
      boolean highTail,
      boolean whole,
      List<Bin> bins) {
    this.core = core;
    this.nullSteps = nullSteps;
    this.lowTail = lowTail;
    this.highTail = highTail;
    halfWidth = whole ? 0.5 : 0;
    double total = bins.stream().mapToDouble(Bin::share).sum();
    List<Bin> piles =
        bins.stream()
            .filter(bin -> bin.low() == bin.high() && core.contains(bin.low()))
            .filter(bin -> bin.share() > FREQUENT_SHARE * total)
            .toList();
    frequent = piles.stream().mapToDouble(Bin::low).toArray();
    frequentBefore = new double[frequent.length + 1];
    for (int i = 0; i < frequent.length; i++) {
      frequentBefore[i + 1] = frequentBefore[i] + MAX_FREQUENT_WIDTH * piles.get(i).share() / total;
    }
  }

  /**
   * Lays out values from {@code least} to {@code greatest}.
   *
   * @param sample some of the values
   * @param nullShare the share of rows without a value that need room
   * @param whole whether values are whole numbers
   * @param bins the column's histogram, or none for a coordinate
   */
  static Dimension of(
      double[] sample,
      double least,
      double greatest,
      double nullShare,
      boolean whole,
      List<Bin> bins) {
    CoreRange core = CoreRange.of(sample, least, greatest);
    int nullSteps = Math.min(MAX_NULL_STEPS, (int) Math.ceil(nullShare * STEPS));
    boolean any = least <= greatest;
    return new Dimension(
        core, nullSteps, any && least < core.low(), any && greatest > core.high(), whole, bins);
  }

  static Dimension read(ByteReader in, boolean whole, List<Bin> bins) {
    CoreRange core = CoreRange.read(in);
    int layout = in.readIndex(4 * (MAX_NULL_STEPS + 1));
    return new Dimension(core, layout >> 2, (layout & 2) != 0, (layout & 1) != 0, whole, bins);
  }

  void write(ByteWriter out) {
    core.write(out);
    out.writeUnsigned(nullSteps << 2 | (lowTail ? 2 : 0) | (highTail ? 1 : 0));
  }

  /** NULL lies from 0 to here. */
  public double nullEnd() {
    return (double) nullSteps / STEPS;
  }

  public double coreStart() {
    return nullEnd() + (lowTail ? TAIL : 0);
  }

  public double coreEnd() {
    return highTail ? 1 - TAIL : 1;
  }

  /** Where the values from {@code position} upward start. */
  public double start(double position) {
    return edge(halfWidth > 0 ? Math.ceil(position) : position, false);
  }

  /** Where the values up to {@code position} end. */
  public double end(double position) {
    return edge(halfWidth > 0 ? Math.floor(position) : position, true);
  }

  /**
   * Places a row's value, NaN standing for NULL. Rows are spread over their value's width, so that
   * it is as evenly filled as buckets assume.
   */
  double place(double position, Random random) {
    if (Double.isNaN(position)) {
      return nullEnd() * random.nextDouble();
    }
    double start = edge(position, false);
    double end = edge(position, true);
    double placed = end > start ? start + (end - start) * random.nextDouble() : start;
    return placed == 1 ? Math.nextDown(1.0) : placed;
  }

  /** The inverse of {@link #start}. NULL and the tails fall on the core's ends. */
  public double positionAt(double unit) {
    double coreLength = coreEnd() - coreStart();
    if (unit < 0 && !lowTail) {
      return core.low() + unit / coreLength * scale();
    }
    if (unit > 1 && !highTail) {
      return core.high() + (unit - 1) / coreLength * scale();
    }
    int before = 0;
    for (; before < frequent.length && unit >= start(frequent[before]); before++) {
      if (unit <= end(frequent[before])) {
        return frequent[before];
      }
    }
    double linear = (unit - coreStart()) / coreLength - frequentBefore[before];
    return core.clamp(
        core.low() - halfWidth + linear / (1 - frequentBefore[frequent.length]) * span());
  }

  private double edge(double position, boolean after) {
    double coreLength = coreEnd() - coreStart();
    double offset = position - core.low() + (after ? 2 * halfWidth : 0);
    if (position < core.low()) {
      double distance = Math.min(MAX_DISTANCE, -offset / scale());
      return lowTail ? coreStart() - TAIL * distance / (1 + distance) : 0 - distance * coreLength;
    }
    if (position > core.high()) {
      double distance = Math.min(MAX_DISTANCE, (offset - span()) / scale());
      return highTail ? coreEnd() + TAIL * distance / (1 + distance) : 1 + distance * coreLength;
    }
    if (span() == 0 || (after && position == core.high())) {
      return after ? coreEnd() : coreStart();
    }
    double linear = offset / span() * (1 - frequentBefore[frequent.length]);
    double share = linear + frequentBefore(position, after);
    return Math.min(coreEnd(), coreStart() + coreLength * share);
  }

  private double frequentBefore(double position, boolean inclusive) {
    int found = Arrays.binarySearch(frequent, position + 0.0);
    return frequentBefore[found < 0 ? -found - 1 : inclusive ? found + 1 : found];
  }

  private double span() {
    return core.width() + 2 * halfWidth;
  }

  private double scale() {
    return span() > 0 ? span() : 1;
  }
}
