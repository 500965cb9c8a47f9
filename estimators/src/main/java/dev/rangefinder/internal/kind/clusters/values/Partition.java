package dev.rangefinder.internal.kind.clusters.values;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.rangefinder.synopsis.Ranks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The sampled rows, grouped into clusters by the cuts made so far. A cluster is the rows that share
 * a slice in every column.
 *
 * <p>A slice is the part of one column's values between two cuts. Rows are kept in one sequence, a
 * cluster is a run of it, and the run's first position identifies the cluster. A cut divides runs
 * where they are, so neighbours in the sequence have similar values. Thinning leaves each cluster
 * fewer <em>members</em>, which stand for all its rows from then on.
 */
final class Partition {
  /** The most slices that a column may have. */
  static final int MAX_SLICES = 1024;

  /** The factor of thinning that keeps every member; twice this keeps half. */
  static final int UNIT_FACTOR = 16;

  /** Marks a position at which no cluster starts. */
  private static final char NONE = Character.MAX_VALUE;

  private final List<Ranks> ranks;

  /**
   * For each column, the first slot of each slice and its number. Slices are numbered as they come.
   */
  private final List<NavigableMap<Integer, Integer>> sliceStarts = new ArrayList<>();

  private final char[][] slices;
  private final int[] members;
  private final int[] rows;
  private int length;
  private int clusters;

  Partition(List<Ranks> ranks, int sampledRows) {
    this.ranks = ranks;
    length = sampledRows;
    slices = new char[ranks.size()][length];
    members = new int[length];
    rows = new int[length];
    for (char[] column : slices) {
      Arrays.fill(column, 1, length, NONE);
      sliceStarts.add(new TreeMap<>(Map.of(0, 0)));
    }
    members[0] = length;
    rows[0] = length;
    clusters = 1;
  }

  int columns() {
    return slices.length;
  }

  /** The members of all clusters. */
  int length() {
    return length;
  }

  int clusters() {
    return clusters;
  }

  int members(int cluster) {
    return members[cluster];
  }

  int rows(int cluster) {
    return rows[cluster];
  }

  /** Each cluster's slice in a column, at the cluster's start. Callers only read it. */
  char[] slices(int column) {
    return slices[column];
  }

  int sliceCount(int column) {
    return sliceStarts(column).size();
  }

  /** The index of each of a column's slices in the order of their values. */
  int[] slicesInOrder(int column) {
    int[] inOrder = new int[sliceCount(column)];
    int next = 0;
    for (int slice : sliceStarts(column).values()) {
      inOrder[slice] = next++;
    }
    return inOrder;
  }

  int sampledRows() {
    return rows.length;
  }

  private NavigableMap<Integer, Integer> sliceStarts(int column) {
    return sliceStarts.get(column);
  }

  int slots(int column) {
    return ranks.get(column).slots();
  }

  /** The share of the rows in a cut's slice that the column's histogram puts above the cut. */
  double shareAbove(ColumnCut cut) {
    Ranks columnRanks = ranks.get(cut.column());
    Integer next = sliceStarts(cut.column()).higherKey(cut.slot());
    double low = columnRanks.start(requireNonNull(sliceStarts(cut.column()).floorKey(cut.slot())));
    double middle = columnRanks.start(cut.slot());
    double high = columnRanks.start(next == null ? columnRanks.slots() : next);
    checkArgument(low < middle && middle < high, "a cut leaves a slice empty");
    return (high - middle) / (high - low);
  }

  /** Lists the clusters that lie in the slice that a cut divides. */
  void findClustersOn(ColumnCut cut, ClustersOnCut onCut) {
    char[] column = slices[cut.column()];
    int slice = requireNonNull(sliceStarts(cut.column()).floorEntry(cut.slot())).getValue();
    int size = 0;
    for (int cluster = 0; cluster < length; cluster++) {
      if (column[cluster] == slice) {
        onCut.clusters[size++] = cluster;
      }
    }
    onCut.size = size;
  }

  /** Makes a cut. The members that lie above it are the last of their clusters. */
  void divide(ColumnCut cut, ClustersOnCut onCut) {
    int slice = sliceCount(cut.column());
    checkArgument(slice < MAX_SLICES, "a column has too many slices");
    sliceStarts(cut.column()).put(cut.slot(), slice);
    for (int i = 0; i < onCut.size; i++) {
      if (onCut.above[i] > 0) {
        slices[cut.column()][splitOff(onCut.clusters[i], onCut.above[i])] = (char) slice;
      }
    }
  }

  private int splitOff(int cluster, int last) {
    int all = members[cluster];
    int upper = cluster + all - last;
    if (last < all) {
      for (char[] column : slices) {
        column[upper] = column[cluster];
      }
      members[upper] = last;
      members[cluster] -= last;
      rows[upper] = (int) (((long) rows[cluster] * last + all / 2) / all);
      rows[cluster] -= rows[upper];
      clusters++;
    }
    return upper;
  }

  /** The members that a cluster keeps when thinned. A lone row is kept, since rare rows matter. */
  static int kept(int members, int factor) {
    return Math.max(1, (members * UNIT_FACTOR + factor / 2) / factor);
  }

  /** Keeps fewer members of each cluster, and closes the gaps. */
  void thin(int factor) {
    int end = 0;
    for (int cluster = 0; cluster < length; ) {
      int next = cluster + members[cluster];
      int kept = kept(members[cluster], factor);
      for (char[] column : slices) {
        column[end] = column[cluster];
        Arrays.fill(column, end + 1, end + kept, NONE);
      }
      rows[end] = rows[cluster];
      members[end] = kept;
      end += kept;
      cluster = next;
    }
    length = end;
  }
}
