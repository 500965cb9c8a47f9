package dev.rangefinder.internal.toolkit.split;

import java.util.PrimitiveIterator;
import org.jspecify.annotations.Nullable;

/** A block of a grid's cells in a tree that is being built or read: a bucket, or two halves. */
public final class SplitNode {
  /** Bounds every recursion over a tree. */
  static final int MAX_DEPTH = 256;

  double rows;
  @Nullable Split split;

  /**
   * A cut across an axis.
   *
   * @param line the first cell of the high half
   */
  record Split(int axis, int line, SplitNode low, SplitNode high) {}

  /** Is given each bucket and its range of cells on each axis. It must not keep the arrays. */
  @FunctionalInterface
  public interface BucketVisitor {
    void visit(SplitNode bucket, int[] from, int[] to);
  }

  public SplitNode(double rows) {
    this.rows = rows;
  }

  public double rows() {
    return rows;
  }

  /** Turns a bucket into two halves. */
  public void split(int axis, int line, SplitNode low, SplitNode high) {
    split = new Split(axis, line, low, high);
  }

  /** Visits the buckets of the tree below this root, low halves first. */
  public void forEachBucket(UniformGrid grid, BucketVisitor visitor) {
    visit(new int[grid.dimensions()], grid.sizes(), visitor);
  }

  /** The number of splits in the tree below this node. */
  public int splits() {
    return split == null ? 0 : 1 + split.low.splits() + split.high.splits();
  }

  /** Takes the next count for each bucket, low halves first. */
  public void recount(PrimitiveIterator.OfLong counts) {
    if (split == null) {
      rows = (double) counts.nextLong();
    } else {
      split.low.recount(counts);
      split.high.recount(counts);
      rows = split.low.rows + split.high.rows;
    }
  }

  private void visit(int[] from, int[] to, BucketVisitor visitor) {
    Split cut = split;
    if (cut == null) {
      visitor.visit(this, from, to);
    } else {
      cut.low.visit(from, with(to, cut.axis, cut.line), visitor);
      cut.high.visit(with(from, cut.axis, cut.line), to, visitor);
    }
  }

  /** Returns a copy of a corner with another cell on one axis. */
  static int[] with(int[] corner, int axis, int cell) {
    int[] moved = corner.clone();
    moved[axis] = cell;
    return moved;
  }
}
