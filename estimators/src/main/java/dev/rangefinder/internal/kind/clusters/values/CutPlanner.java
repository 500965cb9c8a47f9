package dev.rangefinder.internal.kind.clusters.values;

import dev.rangefinder.synopsis.Ranks;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.SplittableRandom;

/**
 * Orders the cuts of all columns by the error that each removes for a bit stored.
 *
 * <p>A bound that falls inside a slice, with a rows below it and b above, is missed with a variance
 * of ab / (a + b). Where bounds fall is learnt from made-up conditions, and those that select few
 * rows count for more, since errors are ratios.
 */
final class CutPlanner {
  // These bound the time of planning.
  private static final int MAX_CUTS = 20_000;
  private static final int CONDITIONS = 200_000;
  private static final int MAX_CONDITIONS_PER_COLUMN = 8_000;

  /** What a cut costs however few rows it divides. */
  private static final double BITS_PER_CUT = 24;

  /** A condition's weight is (selectivity + SHARE_FLOOR) ^ -RARITY_POWER. */
  private static final double RARITY_POWER = 0.5;

  private static final double SHARE_FLOOR = 0.001;

  /** Weight spread evenly over all slots, since a real query may have a bound anywhere. */
  private static final double UNIFORM_WEIGHT = 0.05;

  private CutPlanner() {}

  /** Returns the cuts, best first. */
  static List<ColumnCut> of(
      SlotSample sample, List<ColumnPriority> priorities, SplittableRandom random) {
    PriorityQueue<ScoredCut> queue =
        new PriorityQueue<>(
            Comparator.comparingDouble(ScoredCut::worth)
                .reversed()
                .thenComparingInt(candidate -> candidate.cut.column())
                .thenComparingInt(ScoredCut::from));
    List<BoundDistribution> columns = new ArrayList<>();
    for (int column = 0; column < sample.columns(); column++) {
      BoundDistribution bounds =
          new BoundDistribution(sample, column, priorities.get(column).weight(), random);
      columns.add(bounds);
      if (priorities.get(column).weight() > 0) {
        bounds.bestCut(0, sample.ranks().get(column).slots()).ifPresent(queue::add);
      }
    }
    List<ColumnCut> cuts = new ArrayList<>();
    int[] cutsOf = new int[sample.columns()];
    while (!queue.isEmpty() && cuts.size() < MAX_CUTS) {
      ScoredCut best = queue.remove();
      ColumnCut cut = best.cut;
      if (++cutsOf[cut.column()] < Partition.MAX_SLICES) {
        cuts.add(cut);
        columns.get(cut.column()).bestCut(best.from, cut.slot()).ifPresent(queue::add);
        columns.get(cut.column()).bestCut(cut.slot(), best.to).ifPresent(queue::add);
      }
    }
    return cuts;
  }

  /** The best cut of the slice that has the slots from {@code from} to {@code to - 1}. */
  private record ScoredCut(ColumnCut cut, int from, int to, double worth) {}

  /** Where the bounds of conditions fall in one column. */
  private static final class BoundDistribution {
    private final int column;
    private final double rows;
    private final double[] starts;

    /** Running sums over slots of the bounds' weight, times their rank to the power 0, 1 and 2. */
    private final double[][] sums;

    BoundDistribution(SlotSample sample, int column, double scale, SplittableRandom random) {
      this.column = column;
      rows = sample.rows();
      Ranks ranks = sample.ranks().get(column);
      starts = new double[ranks.slots() + 1];
      for (int slot = 0; slot < starts.length; slot++) {
        starts[slot] = ranks.start(slot);
      }
      double[] weights = new double[starts.length];
      int conditions =
          Math.min(
              2 * sample.rows(),
              Math.min(MAX_CONDITIONS_PER_COLUMN, CONDITIONS / sample.columns()));
      for (int i = 0; i < conditions; i++) {
        int slot = sample.slots()[column][random.nextInt(sample.rows())];
        SlotRange range = SlotRange.around(column, slot, ranks, random);
        double weight =
            StrictMath.pow(starts[range.to()] - starts[range.from()] + SHARE_FLOOR, -RARITY_POWER);
        weights[range.from()] += weight / conditions;
        weights[range.to()] += weight / conditions;
      }
      sums = new double[3][starts.length + 1];
      for (int slot = 0; slot < starts.length; slot++) {
        double weight = scale * (weights[slot] + UNIFORM_WEIGHT / starts.length);
        for (double[] sum : sums) {
          sum[slot + 1] = sum[slot] + weight;
          weight *= starts[slot];
        }
      }
    }

    Optional<ScoredCut> bestCut(int from, int to) {
      int best = -1;
      double least = Double.POSITIVE_INFINITY;
      for (int slot = from + 1; slot < to; slot++) {
        if (starts[from] < starts[slot] && starts[slot] < starts[to]) {
          double error = error(from, slot) + error(slot, to);
          best = error < least ? slot : best;
          least = Math.min(least, error);
        }
      }
      if (best < 0) {
        return Optional.empty();
      }
      double share = starts[to] - starts[from];
      double bits = rows * share * entropy((starts[best] - starts[from]) / share) + BITS_PER_CUT;
      double worth = (error(from, to) - least) / bits;
      return Optional.of(new ScoredCut(new ColumnCut(column, best), from, to, worth));
    }

    private double error(int from, int to) {
      double low = starts[from];
      double high = starts[to];
      double weight = sums[0][to] - sums[0][from + 1];
      double ranks = sums[1][to] - sums[1][from + 1];
      double squares = sums[2][to] - sums[2][from + 1];
      return Math.max(0, (low + high) * ranks - low * high * weight - squares) / (high - low);
    }
  }

  /** The entropy, in bits, of an event of this chance. */
  static double entropy(double chance) {
    return chance <= 0 || chance >= 1
        ? 0
        : -(chance * StrictMath.log(chance) + (1 - chance) * StrictMath.log(1 - chance))
            / StrictMath.log(2);
  }
}
