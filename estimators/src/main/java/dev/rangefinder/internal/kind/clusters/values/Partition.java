package dev.rangefinder.internal.kind.clusters.values;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.rangefinder.internal.column.Ranks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The sampled rows, grouped into clusters by the cuts made so far. A cluster is the rows that share
 * a cell in every column.
 *
 * <p>Rows stand in a line, a cluster is a run of it, and the run's start names the cluster. A cut
 * divides runs where they are, so neighbours in the line are neighbours in space. Thinning leaves
 * each cluster fewer <em>members</em>, which stand for all its rows from then on.
 */
final class Partition {
  /** The most cells that a column may have. */
  static final int MAX_CELLS = 1024;

  /** The factor of thinning that keeps every member; twice this keeps half. */
  static final int UNIT_FACTOR = 16;

  /** The cell of a place in the line at which no cluster starts. */
  private static final char NONE = Character.MAX_VALUE;

  private final List<Ranks> ranks;

  /**
   * For each column, the first slot of each cell and its number. Cells are numbered as they come.
   */
  private final List<NavigableMap<Integer, Integer>> edges = new ArrayList<>();

  private final char[][] cells;
  private final int[] members;
  private final int[] rows;
  private int length;
  private int clusters;

  Partition(List<Ranks> ranks, int sampledRows) {
    this.ranks = ranks;
    length = sampledRows;
    cells = new char[ranks.size()][length];
    members = new int[length];
    rows = new int[length];
    for (char[] column : cells) {
      Arrays.fill(column, 1, length, NONE);
      edges.add(new TreeMap<>(Map.of(0, 0)));
    }
    members[0] = length;
    rows[0] = length;
    clusters = 1;
  }

  int columns() {
    return cells.length;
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

  /** Each cluster's cell in a column, at the cluster's start. Callers only read it. */
  char[] cells(int column) {
    return cells[column];
  }

  int cellCount(int column) {
    return edges(column).size();
  }

  /** The place of each of a column's cells in the order of their values. */
  int[] cellsInOrder(int column) {
    int[] inOrder = new int[cellCount(column)];
    int next = 0;
    for (int cell : edges(column).values()) {
      inOrder[cell] = next++;
    }
    return inOrder;
  }

  int sampledRows() {
    return rows.length;
  }

  private NavigableMap<Integer, Integer> edges(int column) {
    return edges.get(column);
  }

  int slots(int column) {
    return ranks.get(column).slots();
  }

  /** The share of the rows in a cut's cell that the column's histogram puts above the cut. */
  double shareAbove(Cut cut) {
    Ranks line = ranks.get(cut.column());
    Integer next = edges(cut.column()).higherKey(cut.slot());
    double low = line.start(requireNonNull(edges(cut.column()).floorKey(cut.slot())));
    double middle = line.start(cut.slot());
    double high = line.start(next == null ? line.slots() : next);
    checkArgument(low < middle && middle < high, "a cut leaves a cell empty");
    return (high - middle) / (high - low);
  }

  /** Lists the clusters that lie in the cell that a cut divides. */
  void findAcross(Cut cut, Crossing crossing) {
    char[] column = cells[cut.column()];
    int cell = requireNonNull(edges(cut.column()).floorEntry(cut.slot())).getValue();
    int size = 0;
    for (int cluster = 0; cluster < length; cluster++) {
      if (column[cluster] == cell) {
        crossing.clusters[size++] = cluster;
      }
    }
    crossing.size = size;
  }

  /** Makes a cut. The members that lie above it are the last of their clusters. */
  void divide(Cut cut, Crossing crossing) {
    int cell = cellCount(cut.column());
    checkArgument(cell < MAX_CELLS, "a column has too many cells");
    edges(cut.column()).put(cut.slot(), cell);
    for (int i = 0; i < crossing.size; i++) {
      if (crossing.above[i] > 0) {
        cells[cut.column()][splitOff(crossing.clusters[i], crossing.above[i])] = (char) cell;
      }
    }
  }

  private int splitOff(int cluster, int last) {
    int all = members[cluster];
    int upper = cluster + all - last;
    if (last < all) {
      for (char[] column : cells) {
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

  /** Keeps fewer members of each cluster, and closes the line up. */
  void thin(int factor) {
    int end = 0;
    for (int cluster = 0; cluster < length; ) {
      int next = cluster + members[cluster];
      int kept = kept(members[cluster], factor);
      for (char[] column : cells) {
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
