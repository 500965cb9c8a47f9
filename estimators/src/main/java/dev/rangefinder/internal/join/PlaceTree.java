package dev.rangefinder.internal.join;

import java.util.List;

/** A filtered place, and the places that hang from it in a tree of spatial conditions. */
record PlaceTree(FilteredPlace filtered, List<Subtree> subtrees) {
  /** A child, and the pairing from its root up to its parent. */
  record Subtree(PlaceTree child, CellPairing pairing) {}
}
