package dev.rangefinder.internal.toolkit.cell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;
import org.locationtech.jts.geom.Envelope;

/** Builds and walks the tree of boxes over a list of cells. A node's box holds all of its rows. */
final class CellTree {
  private CellTree() {}

  static double[][] over(Cells cells) {
    double[] nodes = emptyNodes(Cells.blocks(cells.size()));
    MutableCell unpacked = new MutableCell();
    for (int cell = 0; cell < cells.size(); cell++) {
      if (cells.get(cell, unpacked).rows > 0) {
        Envelope box = unpacked.reach();
        if (unpacked.outline != null) {
          box.expandToInclude(unpacked.outline.envelope());
          box.expandToInclude(unpacked.outline.snapped().envelope());
        }
        double[] node = {box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY(), unpacked.rows};
        include(nodes, cell / Cells.BLOCK, node, 0);
      }
    }
    List<double[]> levels = new ArrayList<>(List.of(nodes));
    while (nodes.length > Cells.NODE) {
      int count = nodes.length / Cells.NODE;
      double[] parents = emptyNodes((count + Cells.FAN_OUT - 1) / Cells.FAN_OUT);
      for (int node = 0; node < count; node++) {
        include(parents, node / Cells.FAN_OUT, nodes, node);
      }
      levels.add(parents);
      nodes = parents;
    }
    return levels.toArray(double[][]::new);
  }

  private static double[] emptyNodes(int count) {
    double far = Double.POSITIVE_INFINITY;
    double[] empty = {far, far, -far, -far, 0};
    double[] nodes = new double[count * Cells.NODE];
    Arrays.setAll(nodes, i -> empty[i % Cells.NODE]);
    return nodes;
  }

  private static void include(double[] parents, int parent, double[] nodes, int node) {
    int to = parent * Cells.NODE;
    int from = node * Cells.NODE;
    for (int axis = 0; axis < 2; axis++) {
      parents[to + axis] = Math.min(parents[to + axis], nodes[from + axis]);
      parents[to + 2 + axis] = Math.max(parents[to + 2 + axis], nodes[from + 2 + axis]);
    }
    parents[to + 4] += nodes[from + 4];
  }

  /**
   * The index after the last child of a node: a cell under level 0, else a node of the level below.
   */
  static int endOfChildren(Cells cells, int level, int node) {
    return level == 0
        ? Math.min(cells.size(), (node + 1) * Cells.BLOCK)
        : Math.min(cells.levels[level - 1].length / Cells.NODE, (node + 1) * Cells.FAN_OUT);
  }

  static void forEachNear(Cells cells, int level, int node, Envelope box, IntConsumer action) {
    double[] nodes = cells.levels[level];
    int at = node * Cells.NODE;
    if (nodes[at] > box.getMaxX()
        || nodes[at + 1] > box.getMaxY()
        || nodes[at + 2] < box.getMinX()
        || nodes[at + 3] < box.getMinY()) {
      return;
    }
    int end = endOfChildren(cells, level, node);
    for (int child = node * (level == 0 ? Cells.BLOCK : Cells.FAN_OUT); child < end; child++) {
      if (level > 0) {
        forEachNear(cells, level - 1, child, box, action);
      } else if (cells.rows(child) > 0) {
        action.accept(child);
      }
    }
  }

  /** Orders cells as the leaves of a k-d tree whose halves are powers of two, like the nodes. */
  static void sortByPlace(List<MutableCell> unpacked) {
    if (unpacked.size() > 2) {
      Envelope centres = new Envelope();
      unpacked.forEach(p -> centres.expandToInclude(p.minX + p.maxX, p.minY + p.maxY));
      boolean isWide = centres.getWidth() > centres.getHeight();
      unpacked.sort(Comparator.comparingDouble(p -> isWide ? p.minX + p.maxX : p.minY + p.maxY));
      int half = Integer.highestOneBit(unpacked.size() - 1);
      sortByPlace(unpacked.subList(0, half));
      sortByPlace(unpacked.subList(half, unpacked.size()));
    }
  }
}
