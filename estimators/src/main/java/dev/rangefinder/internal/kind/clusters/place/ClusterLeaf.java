package dev.rangefinder.internal.kind.clusters.place;

import dev.rangefinder.internal.toolkit.cell.PackedOutline;
import org.jspecify.annotations.Nullable;

/** A cell as it is stored. Sizes are on a logarithmic scale. */
final class ClusterLeaf {
  /** The level of a side that has no length. */
  static final int FLAT = Integer.MIN_VALUE;

  // Fill is the share of its box that a shape covers, and girth its hull's perimeter over the
  // box's. Each is stored as so many steps for a ratio of 1.
  static final int FILL_STEPS = 7;
  static final int GIRTH_STEPS = 12;

  final DyadicBox bounds;
  final long count;

  /** The cluster that this is written from; null when it is read. */
  final @Nullable ClusterNode source;

  boolean isPile;
  int dimension;
  int widthLevel = FLAT;
  int heightLevel = FLAT;
  int fill;
  int girth;
  @Nullable PackedOutline outline;

  ClusterLeaf(DyadicBox bounds, long count, @Nullable ClusterNode source) {
    this.bounds = bounds;
    this.count = count;
    this.source = source;
  }

  /**
   * Whether the rows' parts lie far apart: their hulls' perimeters sum to a third of their box's or
   * less.
   */
  boolean isScattered() {
    return sizeLevel() != FLAT && girth <= GIRTH_STEPS / 3;
  }

  int sizeLevel() {
    return Math.max(widthLevel, heightLevel);
  }
}
