package dev.rangefinder.internal.kind.clusters.values;

import static dev.rangefinder.internal.kind.clusters.values.PackedColumn.BLOCK;

import java.util.Arrays;

/**
 * One level: a partition as it stood after some cuts, packed for counting. Cells are numbered in
 * the order of their values, and neighbouring clusters form blocks, most of which a filter takes or
 * refuses whole.
 */
final class Clusters {
  private final int size;

  /** For each column, the rank at which each cell starts, and then the end of the line. */
  private final double[][] starts;

  private final PackedColumn[] cells;
  private final PackedColumn rows;
  private final int[] blockRows;
  private final int sampledRows;

  Clusters(Partition partition) {
    size = partition.clusters();
    int[] clusters = new int[size];
    for (int i = 1; i < size; i++) {
      clusters[i] = clusters[i - 1] + partition.members(clusters[i - 1]);
    }
    int[] counts = Arrays.stream(clusters).map(partition::rows).toArray();
    rows = new PackedColumn(counts);
    blockRows = new int[(size + BLOCK - 1) / BLOCK];
    for (int i = 0; i < size; i++) {
      blockRows[i / BLOCK] += counts[i];
    }
    sampledRows = Arrays.stream(blockRows).sum();
    starts = new double[partition.columns()][];
    cells = new PackedColumn[partition.columns()];
    int[] values = new int[size];
    for (int column = 0; column < cells.length; column++) {
      int[] inOrder = partition.cellsInOrder(column);
      char[] numbers = partition.cells(column);
      Arrays.setAll(values, i -> inOrder[numbers[clusters[i]]]);
      cells[column] = new PackedColumn(values);
      starts[column] = starts(values, counts, inOrder.length);
    }
  }

  /**
   * Lays a column's cells along its ranks by their own rows, not by where they were cut. Each
   * column by itself then agrees with its histogram exactly, whichever rows were sampled.
   */
  private double[] starts(int[] cellOf, int[] counts, int cellCount) {
    double[] ranks = new double[cellCount + 1];
    for (int i = 0; i < size; i++) {
      ranks[cellOf[i] + 1] += counts[i];
    }
    for (int cell = 1; cell <= cellCount; cell++) {
      ranks[cell] += ranks[cell - 1];
    }
    Arrays.setAll(ranks, cell -> ranks[cell] / sampledRows);
    return ranks;
  }

  /** The most heap that a partition takes when packed, if it has so many clusters. */
  static long heapBound(Partition partition, int clusters) {
    int blocks = clusters / BLOCK + 1;
    // The counts take most bits when each block has one cluster of nearly all its rows.
    long heap =
        160 + 4L * blocks + PackedColumn.heapBound(clusters, 2 * partition.sampledRows() / blocks);
    for (int column = 0; column < partition.columns(); column++) {
      int cells = partition.cellCount(column);
      heap += 32 + 8L * cells + PackedColumn.heapBound(clusters, cells - 1);
    }
    return heap;
  }

  /** About the heap that this takes. */
  long heapSize() {
    return 160
        + 4L * blockRows.length
        + rows.heapSize()
        + Arrays.stream(cells).mapToLong(PackedColumn::heapSize).sum()
        + Arrays.stream(starts).mapToLong(ranks -> 24 + 8L * ranks.length).sum();
  }

  int size() {
    return size;
  }

  /** The rank at which each of a column's cells starts, and the last ends. Callers only read it. */
  double[] starts(int column) {
    return starts[column];
  }

  PackedColumn cells(int column) {
    return cells[column];
  }

  /** The share of the rows that pass a filter. */
  double share(Filter filter) {
    float[] chances = new float[BLOCK];
    int[] counts = new int[BLOCK];
    double passing = 0;
    for (int block = 0; block < blockRows.length; block++) {
      Filter.Verdict verdict = filter.verdict(block);
      if (verdict == Filter.Verdict.ALL) {
        passing += blockRows[block];
      } else if (verdict == Filter.Verdict.SOME) {
        int length = Math.min(BLOCK, size - block * BLOCK);
        Arrays.fill(chances, 1);
        filter.narrow(block, length, chances);
        rows.unpack(block, length, counts);
        for (int i = 0; i < length; i++) {
          passing += (double) chances[i] * counts[i];
        }
      }
    }
    return passing / sampledRows;
  }
}
