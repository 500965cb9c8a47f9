package dev.rangefinder.cli.internal.page;

import dev.rangefinder.internal.cell.Cells;
import dev.rangefinder.internal.cell.Patch;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;

/** Finds where most rows lie, so that a few far ones do not shrink a map to a dot. */
final class Mainland {
  /** The share of rows on each side that may be far. */
  private static final double FRINGE = 0.04;

  /** Rows are far if they lie beyond all others by this share of those rows' extent. */
  private static final double REACH = 0.3;

  private Mainland() {}

  /** Returns the box round the cells that are not far. Some cell must have rows. */
  static Envelope of(Cells cells) {
    List<Patch> patches =
        IntStream.range(0, cells.size())
            .filter(cell -> cells.rows(cell) > 0)
            .mapToObj(cell -> cells.getWithoutOutline(cell, new Patch()))
            .toList();
    double fringe = FRINGE * cells.totalRows();
    Envelope limit =
        new Envelope(
            skip(fringe, patches, cell -> cell.minX - cell.halfWidth),
            -skip(fringe, patches, cell -> -cell.maxX - cell.halfWidth),
            skip(fringe, patches, cell -> cell.minY - cell.halfHeight),
            -skip(fringe, patches, cell -> -cell.maxY - cell.halfHeight));
    Envelope mainland = limit.copy();
    limit.expandBy(REACH * limit.getWidth(), REACH * limit.getHeight());
    patches.stream().map(Patch::reach).filter(limit::covers).forEach(mainland::expandToInclude);
    return mainland;
  }

  /** Returns the least side that is left after the cells of so many rows are skipped. */
  private static double skip(double rows, List<Patch> cells, ToDoubleFunction<Patch> side) {
    List<Patch> sorted = cells.stream().sorted(Comparator.comparingDouble(side)).toList();
    int first = 0;
    for (double skipped = sorted.get(0).rows; skipped < rows; skipped += sorted.get(first).rows) {
      first++;
    }
    return side.applyAsDouble(sorted.get(first));
  }
}
