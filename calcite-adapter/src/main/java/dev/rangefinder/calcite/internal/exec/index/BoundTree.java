package dev.rangefinder.calcite.internal.exec.index;

import com.google.common.math.IntMath;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Finds the vectors that are nowhere greater than a query's. Every test that the index serves comes
 * to that: two intervals meet if each starts before the other ends, and a box is an interval on
 * each axis.
 *
 * <p>It is a k-d tree that halves its vectors on each coordinate in turn, which needs no common
 * unit for them. A node keeps the least of each coordinate beneath it.
 */
final class BoundTree {
  /** Testing so many vectors in a row is cheaper than more levels of nodes. */
  private static final int LEAF_VECTORS = 8;

  private static final int ROOT = 1;

  /** A search by distance, which shrinks as it finds vectors. */
  interface NearestSearch {
    /** No row at or beneath the vector at an offset is nearer than this. */
    double leastDistance(double[] values, int offset);

    /** Whether rows so far away may still be wanted. */
    boolean reaches(double distance);

    /** Takes a row, whose vector is at an offset. */
    void offer(int row, double[] values, int offset);
  }

  private final int width;
  private double[] vectors;
  private int[] rows = new int[LEAF_VECTORS];
  private int size;

  /** Node n has the children 2n and 2n + 1. It is empty until the first search. */
  private double[] nodes = {};

  BoundTree(int width) {
    this.width = width;
    this.vectors = new double[LEAF_VECTORS * width];
  }

  /** Adds a row's vector, which has no NaN. All additions come before any search. */
  void add(int row, double[] vector) {
    if (size == rows.length) {
      rows = Arrays.copyOf(rows, 2 * size);
      vectors = Arrays.copyOf(vectors, Math.multiplyExact(2 * size, width));
    }
    System.arraycopy(vector, 0, vectors, size * width, width);
    rows[size++] = row;
  }

  /** Gives a visitor the row of each vector that it finds, until that returns false. */
  void search(double[] query, IntPredicate visitor) {
    build();
    search(ROOT, 0, size, query, visitor);
  }

  /** Offers the rows that the query finds from its coordinate {@code first} on, the near first. */
  void searchNearest(double[] query, int first, NearestSearch search) {
    build();
    searchNearest(ROOT, 0, size, query, first, search);
  }

  private boolean search(int node, int from, int to, double[] query, IntPredicate visitor) {
    if (!isBelow(nodes, node * width, query, 0)) {
      return true;
    } else if (to - from > LEAF_VECTORS) {
      int middle = (from + to) >>> 1;
      return search(2 * node, from, middle, query, visitor)
          && search(2 * node + 1, middle, to, query, visitor);
    }
    for (int i = from; i < to; i++) {
      if (isBelow(vectors, i * width, query, 0) && !visitor.test(rows[i])) {
        return false;
      }
    }
    return true;
  }

  private void searchNearest(
      int node, int from, int to, double[] query, int first, NearestSearch search) {
    if (!isBelow(nodes, node * width, query, first)) {
      return;
    } else if (to - from <= LEAF_VECTORS) {
      for (int i = from; i < to; i++) {
        if (isBelow(vectors, i * width, query, first)
            && search.reaches(search.leastDistance(vectors, i * width))) {
          search.offer(rows[i], vectors, i * width);
        }
      }
      return;
    }
    int middle = (from + to) >>> 1;
    double toLower = search.leastDistance(nodes, 2 * node * width);
    double toUpper = search.leastDistance(nodes, (2 * node + 1) * width);
    if (toUpper < toLower && search.reaches(toUpper)) {
      searchNearest(2 * node + 1, middle, to, query, first, search);
    }
    if (search.reaches(toLower)) {
      searchNearest(2 * node, from, middle, query, first, search);
    }
    if (toUpper >= toLower && search.reaches(toUpper)) {
      searchNearest(2 * node + 1, middle, to, query, first, search);
    }
  }

  private boolean isBelow(double[] values, int offset, double[] query, int first) {
    for (int i = first; i < width; i++) {
      if (values[offset + i] > query[i]) {
        return false;
      }
    }
    return true;
  }

  private void build() {
    if (nodes.length == 0) {
      int leaves = IntMath.ceilingPowerOfTwo(size / LEAF_VECTORS + 1);
      nodes = new double[2 * leaves * width];
      build(ROOT, 0, size, 0);
    }
  }

  private void build(int node, int from, int to, int turn) {
    int at = node * width;
    Arrays.fill(nodes, at, at + width, Double.POSITIVE_INFINITY);
    if (to - from <= LEAF_VECTORS) {
      for (int i = from; i < to; i++) {
        lower(at, vectors, i * width);
      }
      return;
    }
    int coordinate = turn % width;
    for (int tried = 1; tried < width && isConstant(from, to, coordinate); tried++) {
      coordinate = (coordinate + 1) % width;
    }
    int middle = (from + to) >>> 1;
    select(from, to - 1, middle, coordinate);
    build(2 * node, from, middle, coordinate + 1);
    build(2 * node + 1, middle, to, coordinate + 1);
    lower(at, nodes, 2 * at);
    lower(at, nodes, 2 * at + width);
  }

  private void lower(int at, double[] values, int offset) {
    for (int i = 0; i < width; i++) {
      nodes[at + i] = Math.min(nodes[at + i], values[offset + i]);
    }
  }

  private boolean isConstant(int from, int to, int coordinate) {
    for (int i = from + 1; i < to; i++) {
      if (vectors[i * width + coordinate] != vectors[from * width + coordinate]) {
        return false;
      }
    }
    return true;
  }

  /** Hoare's selection: no vector before the middle is then greater than one after it. */
  private void select(int first, int last, int middle, int coordinate) {
    int low = first;
    int high = last;
    for (int round = 0; low < high; round++) {
      // A scrambled choice of pivot, so that no order of the rows is slow.
      int pick =
          low + Math.floorMod(((low * 31 + high + round) * 0x9E3779B9) >>> 1, high - low + 1);
      double pivot = vectors[pick * width + coordinate];
      int up = low;
      int down = high;
      while (up <= down) {
        while (vectors[up * width + coordinate] < pivot) {
          up++;
        }
        while (vectors[down * width + coordinate] > pivot) {
          down--;
        }
        if (up <= down) {
          swap(up++, down--);
        }
      }
      low = down < middle ? up : low;
      high = middle < up ? down : high;
    }
  }

  private void swap(int one, int other) {
    int row = rows[one];
    rows[one] = rows[other];
    rows[other] = row;
    for (int i = 0; i < width; i++) {
      double value = vectors[one * width + i];
      vectors[one * width + i] = vectors[other * width + i];
      vectors[other * width + i] = value;
    }
  }
}
