package dev.rangefinder.internal.kind.clusters.values;

import static dev.rangefinder.internal.kind.clusters.values.PackedColumn.BLOCK;

import dev.rangefinder.internal.toolkit.cell.Verdict;
import java.util.Arrays;

/**
 * One level: a partition as it stood after some cuts, packed for counting. Slices are numbered in
 * the order of their values, and neighbouring clusters form blocks, most of which pass or fail a
 * filter as a whole.
 */
final class ClusterLevel {
  /** The heap of this object and of its arrays' headers. */
  private static final int FIXED_HEAP = 160;

  private final int size;

  /** For each column, the rank at which each slice starts, and then 1. */
  private final double[][] starts;

  private final PackedColumn[] slices;
  private final PackedColumn rows;
  private final int[] blockRows;
  private final int sampledRows;

  ClusterLevel(Partition partition) {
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
    slices = new PackedColumn[partition.columns()];
    int[] values = new int[size];
    for (int column = 0; column < slices.length; column++) {
      int[] inOrder = partition.slicesInOrder(column);
      char[] numbers = partition.slices(column);
      Arrays.setAll(values, i -> inOrder[numbers[clusters[i]]]);
      slices[column] = new PackedColumn(values);
      starts[column] = starts(values, counts, inOrder.length);
    }
  }

  /**
   * Lays a column's slices along its ranks by their own rows, not by where they were cut. Each
   * column by itself then agrees with its histogram exactly, whichever rows were sampled.
   */
  private double[] starts(int[] sliceOf, int[] counts, int sliceCount) {
    double[] ranks = new double[sliceCount + 1];
    for (int i = 0; i < size; i++) {
      ranks[sliceOf[i] + 1] += counts[i];
    }
    for (int slice = 1; slice <= sliceCount; slice++) {
      ranks[slice] += ranks[slice - 1];
    }
    Arrays.setAll(ranks, slice -> ranks[slice] / sampledRows);
    return ranks;
  }

  /** The most heap that a partition takes when packed, if it has so many clusters. */
  static long heapBound(Partition partition, int clusters) {
    int blocks = clusters / BLOCK + 1;
    // The counts take most bits when each block has one cluster of nearly all its rows.
    long heap =
        FIXED_HEAP
            + 4L * blocks
            + PackedColumn.heapBound(clusters, 2 * partition.sampledRows() / blocks);
    for (int column = 0; column < partition.columns(); column++) {
      int slices = partition.sliceCount(column);
      heap += 32 + 8L * slices + PackedColumn.heapBound(clusters, slices - 1);
    }
    return heap;
  }

  /** About the heap that this takes. */
  long heapSize() {
    return FIXED_HEAP
        + 4L * blockRows.length
        + rows.heapSize()
        + Arrays.stream(slices).mapToLong(PackedColumn::heapSize).sum()
        + Arrays.stream(starts).mapToLong(ranks -> 24 + 8L * ranks.length).sum();
  }

  int size() {
    return size;
  }

  /**
   * The rank at which each of a column's slices starts, and the last ends. Callers only read it.
   */
  double[] starts(int column) {
    return starts[column];
  }

  PackedColumn slices(int column) {
    return slices[column];
  }

  /** The share of the rows that pass a filter. */
  double share(ClusterFilter filter) {
    float[] chances = new float[BLOCK];
    int[] counts = new int[BLOCK];
    double passing = 0;
    for (int block = 0; block < blockRows.length; block++) {
      Verdict verdict = filter.verdict(block);
      if (verdict == Verdict.ALL) {
        passing += blockRows[block];
      } else if (verdict == Verdict.SOME) {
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
