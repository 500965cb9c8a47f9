package dev.rangefinder.internal.kind.clusters.values;

/** The clusters that one cut runs through, in the partition's order. It is reused for each cut. */
final class ClustersOnCut {
  final int[] clusters;

  /** How many members of each lie above the cut. */
  final int[] above;

  int size;

  ClustersOnCut(int capacity) {
    clusters = new int[capacity];
    above = new int[capacity];
  }
}
