package dev.rangefinder.internal.join;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A site in a spanning forest. Nodes differ by identity, since a self-join has equal sites. */
final class Node {
  private final Site site;
  private final List<Arc> arcs = new ArrayList<>();

  Node(Site site) {
    this.site = site;
  }

  Site site() {
    return site;
  }

  /** The forest's arcs that start here. */
  List<Arc> arcs() {
    return arcs;
  }

  /** The nodes of this one's tree. */
  List<Node> component() {
    List<Node> found = new ArrayList<>(List.of(this));
    for (int i = 0; i < found.size(); i++) {
      for (Arc arc : found.get(i).arcs) {
        if (!found.contains(arc.to)) {
          found.add(arc.to);
        }
      }
    }
    return found;
  }

  /** All that hangs from this node when it is reached from {@code parent}. */
  Subtree subtree(@Nullable Node parent) {
    return new Subtree(
        site,
        arcs.stream()
            .filter(arc -> !arc.to.equals(parent))
            .map(arc -> new Subtree.Branch(arc.to.subtree(this), arc.link.reversed()))
            .toList());
  }

  /** A condition between two nodes. */
  record Arc(Node from, Link link, Node to) {
    Arc reversed() {
      return new Arc(to, link.reversed(), from);
    }
  }
}
