package dev.rangefinder.cli.internal.page;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.locationtech.jts.geom.Envelope;

/** Finds where most rows lie, so that a few far ones do not shrink a map to a dot. */
final class Mainland {
  /** The share of rows on each side that may be far. */
  private static final double FRINGE = 0.04;

  /** Rows are far if they lie beyond all others by this share of those rows' extent. */
  private static final double REACH = 0.3;

  private Mainland() {}

  /** Returns the box round the cells that are not far. Some cell must have rows. */
  static Envelope of(List<MapCell> cells) {
    double fringe = FRINGE * MapCell.totalRows(cells);
    Envelope limit =
        new Envelope(
            skip(fringe, cells, Envelope::getMinX),
            -skip(fringe, cells, box -> -box.getMaxX()),
            skip(fringe, cells, Envelope::getMinY),
            -skip(fringe, cells, box -> -box.getMaxY()));
    Envelope mainland = limit.copy();
    limit.expandBy(REACH * limit.getWidth(), REACH * limit.getHeight());
    cells.stream().map(MapCell::reach).filter(limit::covers).forEach(mainland::expandToInclude);
    return mainland;
  }

  /** Returns the least side that is left after the cells of so many rows are skipped. */
  private static double skip(double rows, List<MapCell> cells, ToDoubleFunction<Envelope> side) {
    List<MapCell> sorted =
        cells.stream()
            .sorted(Comparator.comparingDouble(cell -> side.applyAsDouble(cell.reach())))
            .toList();
    int first = 0;
    for (double skipped = sorted.get(0).rows();
        skipped < rows;
        skipped += sorted.get(first).rows()) {
      first++;
    }
    return side.applyAsDouble(sorted.get(first).reach());
  }
}
