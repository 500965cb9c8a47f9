package dev.rangefinder.calcite.internal.exec.index;

import com.google.common.collect.Iterables;
import com.google.common.math.IntMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;

/**
 * Finds the nearest held rows that meet a condition, in each group of them. The condition's keys
 * are in the tree beside the boxes, so a search does not wander among rows that they reject.
 */
public final class NearestIndex {
  /** Distances that differ by less than this share may come out equal once they are scaled. */
  private static final double SCALING_ERROR = 1e-14;

  /**
   * Which rows are wanted from each group.
   *
   * @param keepsTies whether the rows that are as near as the last of those are wanted too
   */
  public record Wanted(int count, boolean keepsTies, boolean nullsFirst) {}

  /** The rows of a group that have a distance, and those whose distance is NULL. */
  private record HeldGroup(BoundTree measured, BoundTree unmeasured) {}

  private record Neighbour(int position, double distance) {}

  private final ShapeCoder shapes;
  private final KeyCoder keys;
  private final Wanted wanted;
  private final Map<Object, HeldGroup> groups = new LinkedHashMap<>();
  private final double[] vector;

  /** Makes an index for so many held rows, which may remember so many bytes of its searches. */
  public NearestIndex(
      ReadKey distance, List<ReadKey> keys, Wanted wanted, int heldRows, long bytes) {
    this.shapes = distance.shapeCoder(heldRows, bytes / 2, true);
    this.keys = AllKeysCoder.of(keys, heldRows, bytes / 2);
    this.wanted = wanted;
    this.vector = new double[shapes.width() + this.keys.width()];
  }

  /** Holds a row, or throws what computing its keys throws. */
  public void add(int position, Object[] held, Object group) {
    if (keys.writeHeld(position, held, vector, shapes.width())) {
      boolean isMeasured = shapes.writeHeld(position, held, vector, 0);
      if (!isMeasured) {
        Arrays.fill(vector, 0, shapes.width(), 0);
      }
      HeldGroup trees =
          groups.computeIfAbsent(
              group,
              any -> new HeldGroup(new BoundTree(vector.length), new BoundTree(vector.length)));
      (isMeasured ? trees.measured : trees.unmeasured).add(position, vector);
    }
  }

  /** The positions of the wanted rows among those that pass a test, or what a key throws. */
  public List<Integer> nearest(Object[] streamed, IntPredicate passes) {
    List<Integer> found = new ArrayList<>();
    if (!keys.writeStreamed(streamed, vector, shapes.width())) {
      return found;
    }
    boolean isMeasured = shapes.writeStreamed(streamed, vector, 0);
    for (HeldGroup group : groups.values()) {
      int enough = IntMath.saturatedAdd(found.size(), wanted.count);
      if (!isMeasured || wanted.nullsFirst) {
        addAny(group.unmeasured, passes, enough, found);
      }
      if (!isMeasured) {
        addAny(group.measured, passes, enough, found);
      } else if (found.size() < enough) {
        Neighbours search = new Neighbours(enough - found.size(), passes);
        group.measured.searchNearest(vector, shapes.width(), search);
        Iterables.concat(search.best, search.tied).forEach(each -> found.add(each.position));
        if (!wanted.nullsFirst && found.size() < enough) {
          addAny(group.unmeasured, passes, enough, found);
        }
      }
    }
    return found;
  }

  /** Adds rows that all tie, because their distances are NULL. */
  private void addAny(BoundTree tree, IntPredicate passes, int enough, List<Integer> found) {
    double[] anywhere = vector.clone();
    Arrays.fill(anywhere, 0, shapes.width(), Double.POSITIVE_INFINITY);
    tree.search(
        anywhere,
        position -> {
          boolean isNeeded = wanted.keepsTies || found.size() < enough;
          if (isNeeded && passes.test(position)) {
            found.add(position);
          }
          return isNeeded;
        });
  }

  /** The nearest rows so far. Its distances for the tree are the squares of gaps between boxes. */
  private final class Neighbours implements BoundTree.NearestSearch {
    final PriorityQueue<Neighbour> best =
        new PriorityQueue<>((one, other) -> Double.compare(other.distance, one.distance));
    final List<Neighbour> tied = new ArrayList<>(0);
    private final int count;
    private final IntPredicate passes;
    private double farthest = Double.POSITIVE_INFINITY;

    /** The box of a point that is too far, so that the many rows there need not be visited. */
    private double[] spent = {};

    Neighbours(int count, IntPredicate passes) {
      this.count = count;
      this.passes = passes;
    }

    @Override
    public double leastDistance(double[] values, int offset) {
      if (Arrays.equals(values, offset, offset + shapes.width(), spent, 0, spent.length)) {
        return Double.POSITIVE_INFINITY;
      }
      int axes = shapes.width() / 2;
      double squares = 0;
      for (int low = 0; low < axes; low++) {
        double before = values[offset + low] - vector[low];
        double after = values[offset + axes + low] - vector[axes + low];
        double gap = before > after ? before : after;
        squares += gap > 0 ? gap * gap : 0;
      }
      return squares;
    }

    @Override
    public boolean reaches(double squares) {
      return squares <= farthest;
    }

    @Override
    public void offer(int position, double[] values, int offset) {
      Neighbour next = new Neighbour(position, shapes.distance(position));
      if (best.size() < count || Double.compare(next.distance, last()) < 0) {
        if (passes.test(position)) {
          take(next);
        }
      } else if (wanted.keepsTies) {
        if (mayTie(next) && passes.test(position)) {
          tied.add(next);
        }
      } else if (isPoint(values, offset)) {
        spent = Arrays.copyOfRange(values, offset, offset + shapes.width());
      }
    }

    private void take(Neighbour next) {
      best.add(next);
      if (best.size() > count) {
        Neighbour dropped = best.remove();
        if (wanted.keepsTies && mayTie(dropped)) {
          tied.add(dropped);
        } else {
          tied.clear();
        }
      }
      if (best.size() == count && !Double.isNaN(last())) {
        double gap = shapes.gapOf(last());
        double reach = gap + shapes.roundingAt(gap);
        farthest = last() == 0 && !wanted.keepsTies ? -1 : reach * reach;
      }
    }

    private boolean mayTie(Neighbour other) {
      return Double.compare(other.distance, last() * (1 + SCALING_ERROR)) <= 0;
    }

    private boolean isPoint(double[] values, int offset) {
      int axes = shapes.width() / 2;
      for (int low = offset; low < offset + axes; low++) {
        if (values[low] != -values[low + axes]) {
          return false;
        }
      }
      return true;
    }

    private double last() {
      return best.element().distance;
    }
  }
}
