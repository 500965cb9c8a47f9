package dev.rangefinder.internal.kind.stholes;

import com.google.common.collect.Lists;
import dev.rangefinder.internal.toolkit.bucket.Bucket;
import dev.rangefinder.internal.toolkit.space.Box;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Counts a tree's buckets, and merges the cheapest until they fit.
 *
 * <p>Each bucket's least penalty is cached in a queue. It is computed anew when a query or a merge
 * touches the bucket, and checked once more when it reaches the head of the queue, so a penalty
 * that a change elsewhere has lowered can be overlooked for a while.
 *
 * <p>Where boxes are relative, a bucket that a merge moves to a new parent shifts to that one's
 * grid, and no rows are at hand to count it again. The STHoles+ paper therefore merges only leaves,
 * at the penalties of equations 2 and 3; the siblings that an enlarged hull takes in still shift.
 * But then inner buckets that no longer say anything fill the budget, so by default any bucket
 * merges, and the rows that the shift misplaces add to the penalty.
 */
final class BucketMerger {
  private record QueuedMerge(double penalty, long order, Bucket bucket) {}

  private static final Comparator<QueuedMerge> CHEAPEST_FIRST =
      Comparator.comparingDouble(QueuedMerge::penalty).thenComparingLong(QueuedMerge::order);

  /** Enlarging a hull is slow, so it is done only for the siblings that promise most. */
  private static final int TRIED_SIBLINGS = 3;

  /** A hull over more siblings is no merge of neighbours. The paper's merges have no such limit. */
  private static final int MAX_ENCLOSED = 8;

  private final BoxCoding coding;
  private final boolean leavesOnly;
  private final boolean penalisesShifts;
  private final TreeSet<QueuedMerge> queue = new TreeSet<>(CHEAPEST_FIRST);
  private final Map<Bucket, QueuedMerge> entries = new HashMap<>();
  private final Set<Bucket> stale = new LinkedHashSet<>();
  private long entriesMade;
  private int size;

  BucketMerger(Bucket root, BoxCoding coding) {
    this.coding = coding;
    leavesOnly = coding.mergesOnlyLeaves();
    penalisesShifts = coding.isRelative() && !leavesOnly;
    root.subtree().forEach(this::added);
  }

  int size() {
    return size;
  }

  void added(Bucket bucket) {
    size++;
    touched(bucket);
  }

  void touched(Bucket bucket) {
    stale.add(bucket);
  }

  /** Hands a bucket's rows and children to its parent, and drops adapters that it leaves empty. */
  void mergeIntoParent(Bucket bucket) {
    Bucket parent = bucket.parent();
    parent.owner().rows += bucket.rows;
    dissolve(bucket, parent);
    touched(parent);
    if (parent.isAdapter() && parent.isLeaf()) {
      mergeIntoParent(parent);
    }
  }

  void mergeDownTo(int capacity) {
    while (size > capacity) {
      stale.forEach(bucket -> enqueue(bucket, cheapestMerge(bucket)));
      stale.clear();
      QueuedMerge head = queue.first();
      Merge cheapest = cheapestMerge(head.bucket());
      // The shift takes long to work out and only raises a penalty, so it is left until now.
      Merge merge = cheapest != null && penalisesShifts ? cheapest.withShift(coding) : cheapest;
      if (merge == null || aged(merge) > head.penalty()) {
        enqueue(head.bucket(), merge);
      } else {
        apply(merge);
      }
    }
  }

  /**
   * Rounds buckets to their parent's grid, which keeps them disjoint, and merges any that vanish.
   */
  void realign(List<Bucket> buckets) {
    for (Bucket bucket : List.copyOf(buckets)) {
      Box box = coding.quantize(bucket.box(), bucket.parent().box());
      if (!HoleDriller.isLargeEnough(box)) {
        // An adapter goes with its last child.
        Lists.reverse(bucket.subtree()).stream()
            .filter(below -> !below.isAdapter())
            .forEach(this::mergeIntoParent);
      } else if (!box.equals(bucket.box())) {
        bucket.moveTo(box);
        realign(bucket.children());
      }
    }
  }

  private void apply(Merge merge) {
    List<Bucket> moved = coding.isRelative() ? merge.moved() : List.of();
    if (merge.second() == null) {
      mergeIntoParent(merge.first());
    } else {
      mergeSiblings(merge.first(), merge.second(), merge.box());
    }
    realign(moved);
  }

  private void mergeSiblings(Bucket first, Bucket second, Box box) {
    Bucket parent = first.parent();
    double taken = parent.density() * parent.volumeWithin(box);
    parent.owner().subtractRows(taken);
    first.rows += second.rows + taken;
    first.age = Math.min(first.age, second.age);
    dissolve(second, first);
    for (Bucket sibling : List.copyOf(parent.children())) {
      if (sibling != first && box.contains(sibling.box())) {
        first.adopt(sibling);
      }
    }
    first.moveTo(box);
    touched(first);
    touched(parent);
  }

  private void dissolve(Bucket bucket, Bucket newParent) {
    List.copyOf(bucket.children()).forEach(newParent::adopt);
    bucket.detach();
    enqueue(bucket, null);
    size--;
  }

  private void enqueue(Bucket bucket, @Nullable Merge merge) {
    QueuedMerge old = entries.remove(bucket);
    if (old != null) {
      queue.remove(old);
    }
    if (merge != null) {
      QueuedMerge entry = new QueuedMerge(aged(merge), entriesMade++, bucket);
      entries.put(bucket, entry);
      queue.add(entry);
    }
  }

  private @Nullable Merge cheapestMerge(Bucket bucket) {
    if (!mayMerge(bucket)) {
      return null;
    }
    Merge best = Merge.intoParent(bucket);
    // The paper examines every pair; a plain hull overstates the penalty of one that is enlarged.
    for (Bucket sibling :
        leavesOnly ? bucket.parent().children() : promisingSiblings(bucket, aged(best))) {
      if (!leavesOnly || mayBeCheaper(bucket, sibling, aged(best))) {
        Merge merge = siblingMerge(bucket, sibling);
        best = merge != null && aged(merge) < aged(best) ? merge : best;
      }
    }
    return best;
  }

  /** Whatever its hull, a merge misplaces the smaller bucket's volume times the gap in density. */
  private boolean mayBeCheaper(Bucket bucket, Bucket sibling, double toBeat) {
    double least =
        Math.min(bucket.volume(), sibling.volume())
            * Math.abs(bucket.density() - sibling.density());
    return sibling != bucket && mayMerge(sibling) && aged(least, bucket, sibling) < toBeat;
  }

  /** A merge's real box takes passes over all siblings, so they are first judged by plain hulls. */
  private List<Bucket> promisingSiblings(Bucket bucket, double toBeat) {
    if (toBeat == 0) {
      return List.of();
    }
    List<QueuedMerge> promising = new ArrayList<>();
    for (Bucket sibling : bucket.parent().children()) {
      if (sibling != bucket && mayMerge(sibling)) {
        Box box = bucket.box();
        double between = box.hullVolume(sibling.box()) - box.volume() - sibling.box().volume();
        double penalty =
            aged(Merge.siblingPenalty(bucket, sibling, Math.max(0, between)), bucket, sibling);
        if (penalty < toBeat) {
          promising.add(new QueuedMerge(penalty, promising.size(), sibling));
        }
      }
    }
    return promising.stream()
        .sorted(CHEAPEST_FIRST)
        .limit(TRIED_SIBLINGS)
        .map(QueuedMerge::bucket)
        .toList();
  }

  /** Enlarges the hull until it cuts through no sibling; null if such a merge is not allowed. */
  private @Nullable Merge siblingMerge(Bucket first, Bucket second) {
    Box box = first.box().hull(second.box());
    List<Bucket> enclosed = new ArrayList<>();
    for (Box before = null; !box.equals(before); ) {
      before = box;
      enclosed.clear();
      for (Bucket other : first.parent().children()) {
        if (other != first && other != second && box.overlaps(other.box())) {
          if (!leavesOnly && enclosed.size() == MAX_ENCLOSED) {
            return null;
          }
          enclosed.add(other);
          box = box.hull(other.box());
        }
      }
    }
    int depth = first.depth();
    return enclosed.stream().anyMatch(other -> depth + other.height() >= Bucket.MAX_DEPTH)
        ? null
        : Merge.ofSiblings(first, second, box);
  }

  private boolean mayMerge(Bucket bucket) {
    return !bucket.isRoot() && !bucket.isAdapter() && (bucket.isLeaf() || !leavesOnly);
  }

  private static double aged(Merge merge) {
    return aged(
        merge.penalty(), merge.first(), merge.second() == null ? merge.first() : merge.second());
  }

  private static double aged(double penalty, Bucket first, Bucket second) {
    return penalty / (1 << Math.min(first.age, second.age));
  }
}
