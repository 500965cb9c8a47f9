package dev.rangefinder.internal.feedback;

import dev.rangefinder.region.Region;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** Shrinks an overlay by merging the pairs of leaves whose counts differ least. */
final class Pruning {
  /** A merge saves a leaf of two bytes and a split of one. */
  private static final int BYTES_SAVED = 3;

  /** Each round merges at most one pair in so many, since merging makes new pairs. */
  private static final int ROUND_DIVISOR = 4;

  private record Merge(Patch parent, double rows, double penalty) {}

  private final Overlay overlay;
  private final ToDoubleFunction<Region> synopsis;
  private final IdentityHashMap<Patch, Double> unknownRows = new IdentityHashMap<>();

  private Pruning(Overlay overlay, ToDoubleFunction<Region> synopsis) {
    this.overlay = overlay;
    this.synopsis = synopsis;
  }

  /** Returns an overlay of at most so many bytes, or nothing if none is that small. */
  static Optional<Overlay> fit(Overlay overlay, int bytes, ToDoubleFunction<Region> synopsis) {
    Pruning pruning = new Pruning(overlay, synopsis);
    Patch root = overlay.tree();
    Overlay pruned = overlay;
    while (pruned.size() > bytes && !root.isLeaf()) {
      List<Merge> merges = new ArrayList<>();
      pruning.collect(root, overlay.frame(), merges);
      merges.stream()
          .sorted(Comparator.comparingDouble(Merge::penalty))
          .limit(
              1L + Math.min((pruned.size() - bytes) / BYTES_SAVED, merges.size() / ROUND_DIVISOR))
          .forEach(merge -> merge.parent.merge(merge.rows));
      pruned = Overlay.of(overlay.axes(), overlay.frame(), root);
    }
    return root.isUnknown() || pruned.size() > bytes ? Optional.empty() : Optional.of(pruned);
  }

  private void collect(Patch patch, Block block, List<Merge> merges) {
    if (patch.isLeaf()) {
      return;
    }
    if (patch.halves.stream().allMatch(Patch::isLeaf)) {
      double lower = rows(patch.halves.get(0), patch.blockOf(0, block));
      double upper = rows(patch.halves.get(1), patch.blockOf(1, block));
      // The difference in standard deviations, were the rows spread evenly.
      double penalty = Math.abs(lower - upper) / Math.sqrt(lower + upper + 1);
      merges.add(new Merge(patch, lower + upper, penalty));
      return;
    }
    for (int half = 0; half < 2; half++) {
      collect(patch.halves.get(half), patch.blockOf(half, block), merges);
    }
  }

  private double rows(Patch leaf, Block block) {
    return leaf.isUnknown()
        ? unknownRows.computeIfAbsent(leaf, key -> overlay.axes().rows(block, synopsis))
        : leaf.rows;
  }
}
