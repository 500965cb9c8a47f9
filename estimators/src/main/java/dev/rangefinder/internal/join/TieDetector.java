package dev.rangefinder.internal.join;

import dev.rangefinder.internal.toolkit.cell.ShapeGap;

/**
 * Tells whether the pairs that seem to be at just a pairing's distance are so by design, as in a
 * lattice, a network or a map of districts. By chance alone, a band of gaps round the distance
 * would hold about as many pairs as the band next to it.
 */
final class TieDetector {
  /** How many times fuller than its neighbour the band must be. */
  private static final int EXCESS = 8;

  /** By chance it is less than this many times fuller. Between the two, nothing is concluded. */
  private static final int CHANCE_EXCESS = 3;

  /** Points whose mean gap is more than this share of their blur are at another distance. */
  private static final double GREATEST_OFFSET = 0.25;

  private int tied;
  private int beside;
  private double offsets;

  void add(ShapeGap gap) {
    if (gap.mayBeTie()) {
      tied++;
      // Shapes of one size are all rounded alike, so only the gaps of points average out.
      boolean arePoints = gap.firstDimension() + gap.secondDimension() == 0;
      offsets += arePoints ? gap.gap() / gap.blur() : 0;
    } else if (gap.isBesideTie()) {
      beside++;
    }
  }

  /** Whether the two bands plainly hold about as many pairs. */
  boolean areByChance() {
    return tied < CHANCE_EXCESS * (beside + 1);
  }

  boolean areByDesign(CellPairing pairing) {
    // Only an offset that would turn the answer round matters.
    double offset = pairing.isOpen() && pairing.distance() > 0 ? -offsets : offsets;
    return tied >= EXCESS * (beside + 1) && offset <= GREATEST_OFFSET * tied;
  }
}
