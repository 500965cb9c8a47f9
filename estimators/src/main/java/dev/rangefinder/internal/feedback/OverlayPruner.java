package dev.rangefinder.internal.feedback;

import dev.rangefinder.internal.toolkit.space.Box;
import dev.rangefinder.region.Region;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** Shrinks an overlay by merging the pairs of leaves whose counts differ least. */
final class OverlayPruner {
  /** A merge saves a leaf of two bytes and a split of one. */
  private static final int BYTES_SAVED = 3;

  /** Each round merges at most one pair in so many, since merging makes new pairs. */
  private static final int ROUND_DIVISOR = 4;

  private record LeafMerge(OverlayNode parent, double rows, double penalty) {}

  private final Overlay overlay;
  private final ToDoubleFunction<Region> synopsis;
  private final IdentityHashMap<OverlayNode, Double> unknownRows = new IdentityHashMap<>();

  private OverlayPruner(Overlay overlay, ToDoubleFunction<Region> synopsis) {
    this.overlay = overlay;
    this.synopsis = synopsis;
  }

  /** Returns an overlay of at most so many bytes, or nothing if none is that small. */
  static Optional<Overlay> fit(Overlay overlay, int bytes, ToDoubleFunction<Region> synopsis) {
    OverlayPruner pruner = new OverlayPruner(overlay, synopsis);
    OverlayNode root = overlay.tree();
    Overlay pruned = overlay;
    while (pruned.storedBytes() > bytes && !root.isLeaf()) {
      List<LeafMerge> merges = new ArrayList<>();
      pruner.collect(root, overlay.domain(), merges);
      merges.stream()
          .sorted(Comparator.comparingDouble(LeafMerge::penalty))
          .limit(
              1L
                  + Math.min(
                      (pruned.storedBytes() - bytes) / BYTES_SAVED, merges.size() / ROUND_DIVISOR))
          .forEach(merge -> merge.parent.merge(merge.rows));
      pruned = Overlay.of(overlay.axes(), overlay.domain(), root);
    }
    return root.isUnknown() || pruned.storedBytes() > bytes
        ? Optional.empty()
        : Optional.of(pruned);
  }

  private void collect(OverlayNode node, Box box, List<LeafMerge> merges) {
    if (node.isLeaf()) {
      return;
    }
    if (node.halves.stream().allMatch(OverlayNode::isLeaf)) {
      double lower = rows(node.halves.get(0), node.boxOf(0, box));
      double upper = rows(node.halves.get(1), node.boxOf(1, box));
      // The difference in standard deviations, were the rows spread evenly.
      double penalty = Math.abs(lower - upper) / Math.sqrt(lower + upper + 1);
      merges.add(new LeafMerge(node, lower + upper, penalty));
      return;
    }
    for (int half = 0; half < 2; half++) {
      collect(node.halves.get(half), node.boxOf(half, box), merges);
    }
  }

  private double rows(OverlayNode leaf, Box box) {
    return leaf.isUnknown()
        ? unknownRows.computeIfAbsent(leaf, key -> overlay.axes().rows(box, synopsis))
        : leaf.rows;
  }
}
