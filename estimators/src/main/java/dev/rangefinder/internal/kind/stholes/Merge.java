package dev.rangefinder.internal.kind.stholes;

import dev.rangefinder.internal.space.Box;
import org.jspecify.annotations.Nullable;

/**
 * A way to save one bucket, and the rows that it would misplace.
 *
 * @param first the bucket that is merged
 * @param second the sibling that it is merged with, or null for its parent
 * @param box the box of the merged bucket
 */
record Merge(double penalty, Bucket first, @Nullable Bucket second, Box box) {
  /** Equation 2. */
  static Merge intoParent(Bucket child) {
    Bucket owner = child.parent().owner();
    double volume = owner.volume() + child.volume();
    double density = volume > 0 ? (owner.rows + child.rows) / volume : 0;
    return new Merge(error(owner, density) + error(child, density), child, null, owner.box());
  }

  /** Equation 3, for a box that contains both and cuts through no other sibling. */
  static Merge ofSiblings(Bucket first, Bucket second, Box box) {
    return new Merge(
        siblingPenalty(first, second, first.parent().volumeWithin(box)), first, second, box);
  }

  /** Equation 3, where the merged bucket takes {@code taken} of the parent's volume. */
  static double siblingPenalty(Bucket first, Bucket second, double taken) {
    double takenRows = first.parent().density() * taken;
    double volume = first.volume() + second.volume() + taken;
    double density = volume > 0 ? (first.rows + second.rows + takenRows) / volume : 0;
    return Math.abs(density * taken - takenRows) + error(first, density) + error(second, density);
  }

  private static double error(Bucket bucket, double density) {
    return Math.abs(bucket.rows - density * bucket.volume());
  }
}
