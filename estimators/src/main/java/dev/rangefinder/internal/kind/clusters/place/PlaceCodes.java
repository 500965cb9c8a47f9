package dev.rangefinder.internal.kind.clusters.place;

import dev.rangefinder.internal.toolkit.cell.CellFilter;
import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.table.Place;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Codes for another place of the same rows: which run of its cells a row is in. The last code is
 * for none.
 */
record PlaceCodes(Place place, Cells cells, long rowCount) implements Attribute {
  static final int RUNS = 255;

  int codeOf(int cell) {
    return cell < 0 ? RUNS : (int) ((long) cell * RUNS / cells.size());
  }

  @Override
  public boolean isOrdered() {
    return false;
  }

  @Override
  public boolean isTestedBy(Region atom) {
    return Regions.isOn(place, atom);
  }

  @Override
  public double[] shares() {
    double[] shares = sums(cell -> 1);
    shares[RUNS] = Math.max(0, 1 - cells.totalRows() / rowCount);
    return shares;
  }

  @Override
  public double[] passing(Region region) {
    double[] inside = CellFilter.shares(cells, region);
    double[] passing = sums(cell -> inside[cell]);
    double[] shares = shares();
    Arrays.setAll(passing, code -> shares[code] > 0 ? passing[code] / shares[code] : 0);
    passing[RUNS] = CellFilter.unlocatedShare(region, 1, 1);
    return passing;
  }

  private double[] sums(IntToDoubleFunction weight) {
    double[] sums = new double[RUNS + 1];
    for (int cell = 0; cell < cells.size(); cell++) {
      sums[codeOf(cell)] += weight.applyAsDouble(cell) * cells.rows(cell) / rowCount;
    }
    return sums;
  }
}
