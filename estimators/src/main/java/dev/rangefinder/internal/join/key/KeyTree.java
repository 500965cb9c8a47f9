package dev.rangefinder.internal.join.key;

import dev.rangefinder.internal.filter.FilteredRows;
import java.util.List;

/**
 * A filtered table, and the tables that hang from it by links.
 *
 * @param lifts for each spatial join of the table, how many times likelier than the average each
 *     sampled row is to find partners in it
 */
public record KeyTree(FilteredRows root, List<double[]> lifts, List<Step> steps) {
  /**
   * A link down to a subtree.
   *
   * @param isSemi whether a row counts once if it has any partner, and not once for each
   */
  public record Step(KeyMatch match, KeyTree child, boolean isSemi) {}
}
