package dev.rangefinder.calcite.internal.sphere;

import com.google.common.collect.Lists;
import java.util.List;

/** A run of arcs in a cap, halved when a search first needs it. For use by one thread. */
final class ArcTree {
  /** Comparing so few arcs costs no more than making caps for them. */
  private static final int LEAF_ARCS = 4;

  private final List<Arc> arcs;
  private final Cap cap;
  private List<ArcTree> halves = List.of();

  ArcTree(List<Arc> arcs) {
    this.arcs = arcs;
    this.cap = Cap.around(arcs);
  }

  Cap cap() {
    return cap;
  }

  List<Arc> arcs() {
    return arcs;
  }

  /** The radians between the nearest arcs of two trees, or {@code best} if that is less. */
  double angleTo(ArcTree other, double best) {
    if (best == 0 || cap.gapTo(other.cap) > best + SphereShape.ROUNDING) {
      return best;
    } else if (arcs.size() < other.arcs.size()) {
      return other.angleTo(this, best);
    }
    double least = best;
    if (arcs.size() <= LEAF_ARCS) {
      for (Arc arc : arcs) {
        for (Arc otherArc : other.arcs) {
          least = Math.min(least, arc.angleTo(otherArc));
        }
      }
      return least;
    }
    if (halves.isEmpty()) {
      halves = Lists.partition(arcs, (arcs.size() + 1) / 2).stream().map(ArcTree::new).toList();
    }
    int nearer = halves.get(0).cap.gapTo(other.cap) <= halves.get(1).cap.gapTo(other.cap) ? 0 : 1;
    return halves.get(1 - nearer).angleTo(other, halves.get(nearer).angleTo(other, least));
  }
}
