package dev.rangefinder.internal.filter;

import dev.rangefinder.internal.rows.CellLocator;
import dev.rangefinder.internal.rows.RowSample;
import dev.rangefinder.internal.summary.BaseStatistics;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.internal.toolkit.cell.RateSmoother;
import dev.rangefinder.table.Place;
import java.util.Arrays;

/** Tells from a row sample where the rows lie that pass a condition, for any kind of synopsis. */
final class SampledShares {
  private SampledShares() {}

  /** Returns the share of each cell's rows that pass, given each sampled row's chance. */
  static double[] of(TableSummary table, Place place, Cells cells, double[] passing) {
    RowSample sample = table.sample();
    int[] cellOfRow = CellLocator.of(cells, sample, place);
    double[] hits = new double[cells.size()];
    double[] trials = new double[cells.size()];
    for (int row = 0; row < sample.uniformRows(); row++) {
      if (cellOfRow[row] >= 0) {
        hits[cellOfRow[row]] += passing[row];
        trials[cellOfRow[row]]++;
      }
    }
    BaseStatistics base = table.base();
    double unseen = 1 - (double) sample.uniformRows() / base.rowCount();
    double overall =
        new Hits(Arrays.stream(hits).sum(), Arrays.stream(trials).sum(), (double) base.rowCount())
            .share();
    double[] shares =
        unseen > 0
            ? RateSmoother.rates(hits, trials, strength(hits, trials, overall), overall)
            : new double[hits.length];
    double counted = (double) base.countedRows() / base.rowCount();
    Arrays.setAll(
        shares,
        cell ->
            cells.rows(cell) > 0
                ? unseen * shares[cell] + counted * hits[cell] / cells.rows(cell)
                : 0);
    return shares;
  }

  private static double strength(double[] hits, double[] trials, double overall) {
    int[] starts = new int[hits.length + 1];
    for (int cell = 0; cell < hits.length; cell++) {
      starts[cell + 1] = starts[cell] + (int) trials[cell];
    }
    byte[] passes = new byte[starts[hits.length]];
    for (int cell = 0; cell < hits.length; cell++) {
      Arrays.fill(passes, starts[cell], starts[cell] + (int) Math.round(hits[cell]), (byte) 1);
    }
    return RateSmoother.strength(
        RateSmoother.bestStrength(starts, passes, new double[] {1 - overall, overall}));
  }
}
