package dev.rangefinder.internal.join;

import dev.rangefinder.internal.cell.Cells;
import dev.rangefinder.internal.cell.Overlap;
import dev.rangefinder.internal.cell.Patch;

/** The chance that a row has at least one partner across a spatial condition. */
final class Partners {
  private Partners() {}

  /**
   * Returns that chance for a row of each of the first side's cells.
   *
   * @param partnerRows how many rows of each of the second side's cells may be partners
   * @param tiles whether the partners seldom overlap where they match, so that their chances add up
   */
  static double[] chances(MatchMatrix matrix, int cells, double[] partnerRows, boolean tiles) {
    Link link = matrix.link();
    double[] partners = MatchMatrix.merge(partnerRows, matrix.toShift());
    double[] chances = new double[link.from().cells().size()];
    Patch own = new Patch();
    Patch other = new Patch();
    for (int cell = 0; cell < chances.length; cell++) {
      link.from().cells().getWithoutOutline(cell, own);
      double expected = 0;
      double none = 1;
      for (int k = matrix.starts()[cell]; k < matrix.starts()[cell + 1]; k++) {
        int target = matrix.targets()[k];
        if (partners[target] > 0) {
          expected += matrix.chances()[k] * partners[target];
          link.to().cells().getWithoutOutline(target, other);
          // A row is its own partner, if it is among the partners at all.
          none *=
              target == cell && link.isReflexive()
                  ? Math.max(0, 1 - partners[target] / other.rows)
                  : 1;
          none *= 1 - chanceIn(own, other, link.distance(), matrix.chances()[k], partners[target]);
        }
      }
      chances[cell] = tiles ? Math.min(1, expected) : 1 - none;
    }
    return MatchMatrix.unmerge(chances, matrix.fromShift(), cells);
  }

  /** A row must first be within reach of the partners' cell; there, they are independent draws. */
  private static double chanceIn(
      Patch own, Patch other, double distance, double pairChance, double partners) {
    double reachX = own.halfWidth + other.halfWidth + distance + (other.maxX - other.minX) / 2;
    double reachY = own.halfHeight + other.halfHeight + distance + (other.maxY - other.minY) / 2;
    double x = (other.minX + other.maxX) / 2;
    double y = (other.minY + other.maxY) / 2;
    double inReach =
        Math.max(
            pairChance,
            Overlap.share(own.minX, own.maxX, x - reachX, x + reachX)
                * Overlap.share(own.minY, own.maxY, y - reachY, y + reachY));
    double draws = Math.max(1, Math.max(other.rows, partners));
    return inReach * (1 - Math.pow(1 - pairChance / inReach * partners / draws, draws));
  }

  /**
   * Whether a side is polygons of which few cover one another's middles, as in a map of districts.
   */
  static boolean areTiles(MatchMatrix withItself) {
    Cells cells = withItself.link().from().cells();
    Patch patch = new Patch();
    double neighbours = 0;
    for (int cell = 0; cell < cells.size(); cell++) {
      if (cells.rows(cell) > 0 && cells.getWithoutOutline(cell, patch).dimension < 2) {
        return false;
      }
      for (int k = withItself.starts()[cell]; k < withItself.starts()[cell + 1]; k++) {
        neighbours +=
            cells.rows(cell) * withItself.chances()[k] * cells.rows(withItself.targets()[k]);
      }
    }
    // A tile meets itself and six others on average.
    return neighbours < 10 * cells.totalRows();
  }
}
