package dev.rangefinder.cli.internal.page;

import static dev.rangefinder.cli.internal.page.Element.tag;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * Draws cells, shaded by their rows for each pixel. Those too small to see are summed into dots, so
 * a drawing's size depends little on the budget.
 */
final class CellLayer {
  /** The number of shades, which the style sheet colours. */
  static final int SHADES = 8;

  /** A cell of fewer rows than this, or of which fewer pass, is left out. */
  private static final double LEAST_ROWS = 0.02;

  /** Cells that are no larger in pixels need no border. */
  private static final double SMALL = 6;

  /** The shades span at least this logarithm, so that like densities look alike. */
  private static final double LEAST_CONTRAST = Math.log(12);

  private final Viewport view;
  private final double dotSize;
  private final List<Mark> marks = new ArrayList<>();
  private final Map<Envelope, Double> dots = new LinkedHashMap<>();

  /** A path, the class that says how it is drawn, and its rows for each pixel. */
  private record Mark(String path, String form, double density) {}

  private CellLayer(Viewport view, double dotSize) {
    this.view = view;
    this.dotSize = dotSize;
  }

  /**
   * Returns an SVG group.
   *
   * @param share for each cell, the share of its rows to draw
   */
  static Element of(List<MapCell> cells, IntToDoubleFunction share, Viewport view) {
    List<MapCell> visible =
        cells.stream()
            .filter(
                cell ->
                    cell.rows() * share.applyAsDouble(cell.index()) >= LEAST_ROWS
                        && cell.reach().intersects(view.world()))
            .toList();
    CellLayer layer = new CellLayer(view, visible.size() > 3000 ? 2 : visible.size() > 600 ? 3 : 4);
    visible.forEach(cell -> layer.add(cell, cell.rows() * share.applyAsDouble(cell.index())));
    return layer.draw();
  }

  private void add(MapCell cell, double rows) {
    Envelope reach = view.project(cell.reach());
    Geometry outline = cell.shape().outline();
    if (outline != null && reach.maxExtent() > dotSize) {
      String form = outline.getDimension() == 2 ? "outline" : "line";
      addMark(view.path(outline), form, rows, reach);
      return;
    }
    // A lone row is drawn as its box, and a crowd as the box of its centres.
    boolean isLone = cell.rows() < 1.5 && cell.shape().dimension() > 0;
    Envelope box = isLone ? reach : view.project(cell.cell().centres());
    if (box.maxExtent() < 0.7 * dotSize || cell.shape().isPile()) {
      double x = dotSize * Math.floor(box.centre().x / dotSize);
      double y = dotSize * Math.floor(box.centre().y / dotSize);
      dots.merge(new Envelope(x, x + dotSize, y, y + dotSize), rows, Double::sum);
    } else {
      box.expandBy(Math.max(0, 1.4 - box.getWidth()) / 2, Math.max(0, 1.4 - box.getHeight()) / 2);
      String form = isLone ? "outline" : box.minExtent() > SMALL ? "box" : "speck";
      addMark(Viewport.rectangle(box), form, rows, box);
    }
  }

  private void addMark(String path, String form, double rows, Envelope box) {
    marks.add(new Mark(path, form, rows / Math.max(dotSize * dotSize, box.getArea())));
  }

  /** Marks of one shade and form are one path, and the denser lie on top. */
  private Element draw() {
    dots.forEach((dot, rows) -> addMark(Viewport.rectangle(dot), "speck", rows, dot));
    double[] sorted = marks.stream().mapToDouble(Mark::density).map(Math::log).sorted().toArray();
    Map<String, StringBuilder> paths = new TreeMap<>();
    for (Mark mark : marks) {
      // Thin marks would be lost in the darkest shade.
      int darkest = mark.form().equals("box") ? 0 : 1;
      int shade = darkest + (int) ((SHADES - darkest) * rank(Math.log(mark.density()), sorted));
      paths
          .computeIfAbsent("path.shade" + shade + "." + mark.form(), key -> new StringBuilder())
          .append(mark.path());
    }
    Element group = tag("g.cells");
    paths.forEach((selector, path) -> group.add(tag(selector).with("d", path)));
    return group;
  }

  /** Places a value on a scale from 0 to just under 1 that leaves out the extremes. */
  private static double rank(double value, double[] sorted) {
    double low = sorted[sorted.length / 10];
    double high = sorted[sorted.length - 1 - sorted.length / 500];
    double slack = Math.max(0, LEAST_CONTRAST - (high - low));
    return Math.max(0, Math.min(0.999, (value - low + 0.6 * slack) / (high - low + slack)));
  }
}
