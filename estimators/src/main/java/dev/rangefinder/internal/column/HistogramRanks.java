package dev.rangefinder.internal.column;

import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.ColumnStatistics.Interval;
import dev.rangefinder.synopsis.Ranks;
import dev.rangefinder.table.ColumnType;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The ranks of a histogram. Stored synopses refer to slots, so their layout is part of the stored
 * form.
 */
final class HistogramRanks implements Ranks {
  /** A bin of many values gets its share of this many slots, and a few more. */
  private static final int SHARED_SLOTS = 4096;

  private static final int OWN_SLOTS = 8;

  private static final long serialVersionUID = 1;

  private final PositionScale scale;
  private final Histogram histogram;
  private final double nullShare;

  // Each has an entry for every bin, and one for the end.
  private final double[] firstRanks;
  private final int[] firstSlots;

  HistogramRanks(
      PositionScale scale,
      Histogram histogram,
      double nullShare,
      double setAsideShare,
      double unit) {
    this.scale = scale;
    this.histogram = histogram;
    this.nullShare = nullShare;
    firstRanks = new double[histogram.size() + 1];
    firstSlots = new int[histogram.size() + 1];
    firstRanks[0] = nullShare + setAsideShare;
    firstSlots[0] = FIRST_VALUE_SLOT;
    for (int bin = 0; bin < histogram.size(); bin++) {
      double share = unit * histogram.counts()[bin];
      int slots = (int) Math.min(histogram.distinct()[bin], OWN_SLOTS + share * SHARED_SLOTS);
      firstRanks[bin + 1] = firstRanks[bin] + share;
      // Texts clump too much for a part of their bin to have a known share.
      boolean isWhole = isText() || histogram.lows()[bin] == histogram.highs()[bin];
      firstSlots[bin + 1] = firstSlots[bin] + (isWhole ? 1 : slots);
    }
  }

  @Override
  public boolean isText() {
    return scale.type() == ColumnType.TEXT;
  }

  @Override
  public long heapSize() {
    return 96 + 12L * firstSlots.length;
  }

  @Override
  public int slots() {
    return firstSlots[histogram.size()];
  }

  @Override
  public int slotOf(@Nullable Object value) {
    if (value == null) {
      return 0;
    }
    double position = scale.position(value);
    if (Double.isNaN(position) || histogram.size() == 0) {
      return 1;
    }
    int bin = Math.min(histogram.firstReaching(position), histogram.size() - 1);
    int slots = firstSlots[bin + 1] - firstSlots[bin];
    double middle =
        (histogram.below(bin, position, false) + histogram.below(bin, position, true)) / 2;
    return firstSlots[bin] + Math.min(slots - 1, (int) (middle * slots));
  }

  @Override
  public double start(int slot) {
    if (slot < FIRST_VALUE_SLOT) {
      return slot * nullShare;
    } else if (slot == slots()) {
      return firstRanks[histogram.size()];
    }
    int bin = binOf(slot);
    return rank(bin, (double) (slot - firstSlots[bin]) / (firstSlots[bin + 1] - firstSlots[bin]));
  }

  @Override
  public double position(int slot) {
    int bin = binOf(slot);
    double along =
        (slot - firstSlots[bin]) / Math.max(1.0, firstSlots[bin + 1] - firstSlots[bin] - 1);
    return (1 - along) * histogram.lows()[bin] + along * histogram.highs()[bin];
  }

  @Override
  public List<Interval> of(Region.Values values) {
    return scale.spans(values).stream()
        .map(
            span ->
                new Interval(
                    rankOf(span.low(), span.lowOpen()), rankOf(span.high(), !span.highOpen())))
        .toList();
  }

  private double rankOf(double position, boolean inclusive) {
    int bin = histogram.firstReaching(position);
    return bin == histogram.size()
        ? firstRanks[bin]
        : rank(bin, histogram.below(bin, position, inclusive));
  }

  /** Exact at both ends of the bin, so that a range covers whole slots wholly. */
  private double rank(int bin, double along) {
    return (1 - along) * firstRanks[bin] + along * firstRanks[bin + 1];
  }

  private int binOf(int slot) {
    int found = Arrays.binarySearch(firstSlots, slot);
    return found >= 0 ? found : -found - 2;
  }
}
