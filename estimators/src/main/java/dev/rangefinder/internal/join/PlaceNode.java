package dev.rangefinder.internal.join;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A filtered place in a spanning forest. Nodes differ by identity, since a self-join has equal
 * places.
 */
final class PlaceNode {
  private final FilteredPlace filtered;
  private final List<PlaceEdge> placeEdges = new ArrayList<>();

  PlaceNode(FilteredPlace filtered) {
    this.filtered = filtered;
  }

  FilteredPlace filtered() {
    return filtered;
  }

  /** The forest's edges that start here. */
  List<PlaceEdge> placeEdges() {
    return placeEdges;
  }

  /** The nodes of this one's tree. */
  List<PlaceNode> component() {
    List<PlaceNode> found = new ArrayList<>(List.of(this));
    for (int i = 0; i < found.size(); i++) {
      for (PlaceEdge placeEdge : found.get(i).placeEdges) {
        if (!found.contains(placeEdge.to)) {
          found.add(placeEdge.to);
        }
      }
    }
    return found;
  }

  /** All that hangs from this node when it is reached from {@code parent}. */
  PlaceTree subtree(@Nullable PlaceNode parent) {
    return new PlaceTree(
        filtered,
        placeEdges.stream()
            .filter(placeEdge -> !placeEdge.to.equals(parent))
            .map(
                placeEdge ->
                    new PlaceTree.Subtree(placeEdge.to.subtree(this), placeEdge.pairing.reversed()))
            .toList());
  }

  /** A condition between two nodes. */
  record PlaceEdge(PlaceNode from, CellPairing pairing, PlaceNode to) {
    PlaceEdge reversed() {
      return new PlaceEdge(to, pairing.reversed(), from);
    }
  }
}
