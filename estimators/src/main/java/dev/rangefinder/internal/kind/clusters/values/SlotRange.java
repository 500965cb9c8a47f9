package dev.rangefinder.internal.kind.clusters.values;

import dev.rangefinder.synopsis.Ranks;
import java.io.Serializable;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/** A made-up condition on one column: the slots from {@code from} to {@code to - 1}. */
record SlotRange(int column, int from, int to) implements Serializable {
  // The shares of each sort of condition.
  private static final double TEXT_EQUALITIES = 0.9;
  private static final double NUMBER_EQUALITIES = 0.02;
  private static final double RANGES_BY_RANK = 0.25;

  /** A range's greatest width is halved fewer times than this. */
  private static final int OCTAVES = 4;

  /**
   * Makes up a condition that holds for a value, of a sort that people write: an equality, a range
   * sized by the spread of the values, or a range sized by their number.
   */
  static SlotRange around(int column, int slot, Ranks ranks, SplittableRandom random) {
    int first = Ranks.FIRST_VALUE_SLOT;
    int end = ranks.slots();
    if (slot < first
        || random.nextDouble() < (ranks.isText() ? TEXT_EQUALITIES : NUMBER_EQUALITIES)) {
      return new SlotRange(column, slot, slot + 1);
    }
    double reach = random.nextDouble() / (2 << random.nextInt(OCTAVES));
    IntPredicate isNear;
    if (random.nextDouble() < RANGES_BY_RANK) {
      double centre = ranks.middle(slot);
      isNear = other -> Math.abs(ranks.start(other < slot ? other + 1 : other) - centre) <= reach;
    } else {
      // Positions are halved so that no difference overflows.
      double radius = reach * (ranks.position(end - 1) / 2 - ranks.position(first) / 2);
      double centre = ranks.position(slot) / 2;
      isNear = other -> Math.abs(ranks.position(other) / 2 - centre) <= radius;
    }
    return new SlotRange(
        column, firstWhere(isNear, first, slot), firstWhere(isNear.negate(), slot + 1, end));
  }

  /** Binary search for the first slot that passes a test; {@code to} if none does. */
  private static int firstWhere(IntPredicate test, int from, int to) {
    int low = from;
    int high = to;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (test.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
