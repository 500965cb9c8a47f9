package dev.rangefinder.internal.kind.mw;

import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.split.UniformGrid;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** The Haar wavelets of all buckets, which compete for one store of coefficients. */
final class Wavelets {
  private static final Comparator<Coefficient> BY_SIGNIFICANCE =
      Comparator.comparingDouble(Coefficient::significance);

  private final UniformGrid grid;
  private final long[] counts;
  private final int capacity;
  private final List<Coefficient> roots = new ArrayList<>();
  private final PriorityQueue<Coefficient> greatest = new PriorityQueue<>(BY_SIGNIFICANCE);

  /**
   * Starts with no buckets.
   *
   * @param counts the rows in each cell, at its {@link #index}
   * @param capacity the most coefficients to keep
   */
  Wavelets(UniformGrid grid, long[] counts, int capacity) {
    this.grid = grid;
    this.counts = counts;
    this.capacity = capacity;
  }

  static int index(UniformGrid grid, int x, int y) {
    return x * grid.size(1) + y;
  }

  /** Adds the next bucket, given the curve over it. */
  void transform(HilbertSection bucket) {
    Coefficient root = new Coefficient(null, true);
    roots.add(root);
    decompose(bucket, root);
  }

  /**
   * Keeps the coefficients that are greatest after normalisation, as far as they fit.
   *
   * @param bytes how many they may take, with the one that each bucket takes anyway
   * @param splits how many cuts they may add to the loaded tree
   */
  void shrink(int bytes, int splits) {
    int bytesLeft = bytes - Coefficient.ROOT_BYTES * roots.size();
    int splitsLeft = splits - roots.size();
    for (Coefficient next : greatest.stream().sorted(BY_SIGNIFICANCE.reversed()).toList()) {
      if (next.addedBytes() <= bytesLeft && next.addedSplits() <= splitsLeft) {
        bytesLeft -= next.addedBytes();
        splitsLeft -= next.addedSplits();
        next.keep();
      }
    }
  }

  void write(ByteWriter out) {
    roots.forEach(root -> root.write(out));
  }

  /** Returns the rows along a section. */
  private double decompose(HilbertSection section, Coefficient coefficient) {
    if (section.isOneCell()) {
      return (double) counts[index(grid, section.from(0), section.from(1))];
    }
    HilbertSection.Halves halves = section.halves();
    double first = decompose(halves.first(), new Coefficient(coefficient, true));
    double second = decompose(halves.second(), new Coefficient(coefficient, false));
    coefficient.set(first, second, halves.first().area(grid), halves.second().area(grid));
    if (coefficient.significance() > 0) {
      greatest.add(coefficient);
      if (greatest.size() > capacity) {
        greatest.remove();
      }
    }
    return first + second;
  }
}
