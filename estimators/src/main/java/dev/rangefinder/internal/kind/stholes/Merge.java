package dev.rangefinder.internal.kind.stholes;

import dev.rangefinder.internal.toolkit.bucket.Bucket;
import dev.rangefinder.internal.toolkit.space.Box;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A way to save one bucket, and the rows that it would misplace.
 *
 * @param first the bucket that is merged
 * @param second the sibling that it is merged with, or null for its parent
 * @param box the box of the bucket that remains
 */
record Merge(double penalty, Bucket first, @Nullable Bucket second, Box box) {
  /** Equation 2. */
  static Merge intoParent(Bucket child) {
    Bucket owner = child.parent().owner();
    double volume = owner.volume() + child.volume();
    double density = volume > 0 ? (owner.rows + child.rows) / volume : 0;
    return new Merge(
        error(owner, density) + error(child, density), child, null, child.parent().box());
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

  /** The buckets whose parent's box is another after this merge. */
  List<Bucket> moved() {
    List<Bucket> moved = new ArrayList<>(first.children());
    if (second != null) {
      moved.addAll(second.children());
      for (Bucket sibling : first.parent().children()) {
        if (sibling != first && sibling != second && box.contains(sibling.box())) {
          moved.add(sibling);
        }
      }
    }
    return moved;
  }

  /** Adds the rows that are misplaced when the moved buckets are rounded to their new grid. */
  Merge withShift(BoxCoding coding) {
    double misplaced = 0;
    for (Bucket bucket : moved()) {
      Box before = bucket.box();
      Box after = coding.quantize(before, box);
      double kept = after.overlapVolume(before) / Math.max(after.volume(), before.volume());
      misplaced += (1 - kept) * bucket.subtree().stream().mapToDouble(below -> below.rows).sum();
    }
    // As in equations 2 and 3, such a row is an error both where it was and where it is now.
    return new Merge(penalty + 2 * misplaced, first, second, box);
  }

  private static double error(Bucket bucket, double density) {
    return Math.abs(bucket.rows - density * bucket.volume());
  }
}
