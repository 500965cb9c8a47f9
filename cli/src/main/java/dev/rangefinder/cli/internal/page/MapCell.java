package dev.rangefinder.cli.internal.page;

import dev.rangefinder.synopsis.Cell;
import dev.rangefinder.synopsis.CellList;
import dev.rangefinder.synopsis.CellShape;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Envelope;

/**
 * A cell that has rows, as a map draws it.
 *
 * @param index its position among all the place's cells
 * @param reach the box that holds all of every row
 */
record MapCell(int index, Cell cell, CellShape shape, Envelope reach) {
  static List<MapCell> listOf(CellList cells) {
    List<MapCell> found = new ArrayList<>();
    for (int index = 0; index < cells.size(); index++) {
      Cell cell = cells.cell(index);
      if (cell.rows() > 0) {
        Envelope reach = cell.centres().copy();
        reach.expandBy(cell.width() / 2, cell.height() / 2);
        found.add(new MapCell(index, cell, cells.shape(index).orElseThrow(), reach));
      }
    }
    return found;
  }

  static double totalRows(List<MapCell> cells) {
    return cells.stream().mapToDouble(MapCell::rows).sum();
  }

  double rows() {
    return cell.rows();
  }
}
