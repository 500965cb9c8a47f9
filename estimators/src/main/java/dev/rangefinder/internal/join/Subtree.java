package dev.rangefinder.internal.join;

import java.util.List;

/** A site, and the sites that hang from it in a tree of spatial conditions. */
record Subtree(Site site, List<Branch> branches) {
  /** A subtree, and the link from its root up to its parent. */
  record Branch(Subtree child, Link link) {}
}
