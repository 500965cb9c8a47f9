package dev.rangefinder.internal.kind.clusters.place;

import dev.rangefinder.table.Place;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A tree's splits in one array, which sends rows to their leaves. The children of split {@code s}
 * have the slots {@code 2s} and {@code 2s + 1}.
 *
 * <p>Every row of a table descends it, so it is built for speed: a step reads one cache line and
 * picks its side without a branch.
 *
 * @param steps two words for each split: the bits of its threshold, then a pointer to each child
 * @param root the pointer to the first split. A pointer is {@code 4 * split + measure}, or -1 for a
 *     leaf
 */
record LeafRouter(Place place, long[] steps, int root) implements Serializable {
  static final int MEASURES = 4;

  private static final int LEAF = -1;

  static LeafRouter of(Place place, ClusterTree tree) {
    long[] steps = new long[2 * tree.splits.size()];
    int root = LEAF;
    for (ClusterNode split : tree.splits) {
      steps[2 * split.rank] = Double.doubleToLongBits(split.threshold());
      steps[2 * split.rank + 1] =
          (long) pointer(split.child(true)) << Integer.SIZE
              | Integer.toUnsignedLong(pointer(split.child(false)));
      root = split.rank == 0 ? pointer(split) : root;
    }
    return new LeafRouter(place, steps, root);
  }

  private static int pointer(ClusterNode cluster) {
    return cluster.lower == null ? LEAF : 4 * cluster.rank + cluster.measure;
  }

  int slots() {
    return Math.max(1, steps.length);
  }

  /**
   * Counts rows into their leaves' slots. They descend together, a level at a time, so that the
   * processor need not wait for one step before it takes the next.
   *
   * @param measures {@link #MEASURES} numbers for each row, none of them -0.0
   */
  void count(double[] measures, int rows, long[] counts) {
    if (root == LEAF) {
      counts[0] += rows;
      return;
    }
    int[] offsets = new int[rows];
    int[] pointers = new int[rows];
    Arrays.setAll(offsets, row -> MEASURES * row);
    Arrays.fill(pointers, root);
    for (int descending = rows, left; descending > 0; descending = left) {
      left = 0;
      for (int i = 0; i < descending; i++) {
        int at = 2 * (pointers[i] >> 2);
        double excess =
            measures[offsets[i] + (pointers[i] & 3)] - Double.longBitsToDouble(steps[at]);
        int side = (int) (~Double.doubleToRawLongBits(excess) >>> 63);
        int pointer = (int) (steps[at + 1] >> (Integer.SIZE * side));
        if (pointer == LEAF) {
          counts[at + side]++;
        } else {
          offsets[left] = offsets[i];
          pointers[left++] = pointer;
        }
      }
    }
  }
}
