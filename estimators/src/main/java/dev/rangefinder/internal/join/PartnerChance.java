package dev.rangefinder.internal.join;

import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.internal.toolkit.cell.Globe;
import dev.rangefinder.internal.toolkit.cell.IntervalOverlap;
import dev.rangefinder.internal.toolkit.cell.MutableCell;

/** The chance that a row has at least one partner across a spatial condition. */
final class PartnerChance {
  /** A tile meets itself and six others on average; shapes that overlap freely meet more. */
  private static final int MOST_TILE_NEIGHBOURS = 10;

  private PartnerChance() {}

  /**
   * Returns that chance for a row of each of the first side's cells.
   *
   * @param partnerRows how many rows of each of the second side's cells may be partners
   * @param tiles whether the partners seldom overlap where they match, so that their chances add up
   */
  static double[] chances(MatchMatrix matrix, int cells, double[] partnerRows, boolean tiles) {
    CellPairing pairing = matrix.pairing();
    double[] partners = MatchMatrix.merge(partnerRows, matrix.toShift());
    double[] chances = new double[pairing.from().cells().size()];
    MutableCell own = new MutableCell();
    MutableCell other = new MutableCell();
    for (int cell = 0; cell < chances.length; cell++) {

      double expected = 0;
      double none = 1;
      for (int k = matrix.starts()[cell]; k < matrix.starts()[cell + 1]; k++) {
        int target = matrix.targets()[k];
        if (partners[target] > 0) {
          expected += matrix.chances()[k] * partners[target];
          pairing.from().cells().getWithoutOutline(cell, own);
          pairing.to().cells().getWithoutOutline(target, other);
          if (pairing.isOnGlobe()) {
            Globe.flatten(own, other, pairing.distance());
          }
          // A row is its own partner, if it is among the partners at all.
          none *=
              target == cell && pairing.isReflexive()
                  ? Math.max(0, 1 - partners[target] / other.rows)
                  : 1;
          none *=
              1
                  - chanceIn(
                      own, other, pairing.flatDistance(), matrix.chances()[k], partners[target]);
        }
      }
      chances[cell] = tiles ? Math.min(1, expected) : 1 - none;
    }
    return MatchMatrix.unmerge(chances, matrix.fromShift(), cells);
  }

  /** A row must first be within reach of the partners' cell; there, they are independent draws. */
  private static double chanceIn(
      MutableCell own, MutableCell other, double distance, double pairChance, double partners) {
    double reachX = own.halfWidth + other.halfWidth + distance + (other.maxX - other.minX) / 2;
    double reachY = own.halfHeight + other.halfHeight + distance + (other.maxY - other.minY) / 2;
    double x = (other.minX + other.maxX) / 2;
    double y = (other.minY + other.maxY) / 2;
    double inReach =
        Math.max(
            pairChance,
            IntervalOverlap.share(own.minX, own.maxX, x - reachX, x + reachX)
                * IntervalOverlap.share(own.minY, own.maxY, y - reachY, y + reachY));
    double draws = Math.max(1, Math.max(other.rows, partners));
    return inReach * (1 - Math.pow(1 - pairChance / inReach * partners / draws, draws));
  }

  /**
   * Whether a side is polygons of which few cover one another's middles, as in a map of districts.
   */
  static boolean areTiles(MatchMatrix withItself) {
    Cells cells = withItself.pairing().from().cells();
    MutableCell unpacked = new MutableCell();
    double neighbours = 0;
    for (int cell = 0; cell < cells.size(); cell++) {
      if (cells.rows(cell) > 0 && cells.getWithoutOutline(cell, unpacked).dimension < 2) {
        return false;
      }
      for (int k = withItself.starts()[cell]; k < withItself.starts()[cell + 1]; k++) {
        neighbours +=
            cells.rows(cell) * withItself.chances()[k] * cells.rows(withItself.targets()[k]);
      }
    }

    return neighbours < MOST_TILE_NEIGHBOURS * cells.totalRows();
  }
}
