package dev.rangefinder.internal.kind.clusters.values;

/** The clusters that one cut runs through, in the order of the line. It is reused for each cut. */
final class Crossing {
  final int[] clusters;

  /** How many members of each lie above the cut. */
  final int[] above;

  int size;

  Crossing(int capacity) {
    clusters = new int[capacity];
    above = new int[capacity];
  }
}
