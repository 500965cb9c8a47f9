package dev.rangefinder.internal.join;

import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.locationtech.jts.geom.Envelope;

/**
 * Takes out of a join the windows that follow, wholly or in part, from a window on another table.
 *
 * <p>A filter is a weight on a cell, which does not say where in the cell its rows lie. Windows on
 * both sides of a spatial condition would therefore each cut the same pairs down. So the narrowest
 * window is carried across the conditions, and one that it reaches counts only for the share of
 * rows that it keeps there.
 */
final class ImpliedWindows {
  /** Constants that were added up by hand agree with ours to about this share of their size. */
  private static final double ROUNDING = 1e-12;

  /** A window is finer than its cells if they keep less than this share of their rows. */
  private static final double FINE_SHARE = 0.5;

  private final JoinCache cache;
  private final List<JoinGraph.Input> inputs;
  private final List<JoinGraph.Edge> edges;
  private final List<JoinGraph.Test> tests;
  private double share = 1;

  ImpliedWindows(JoinCache cache, JoinGraph graph) {
    this.cache = cache;
    this.inputs = new ArrayList<>(graph.inputs());
    this.edges = graph.edges();
    this.tests = graph.tests();
    Set<Integer> narrower = new HashSet<>();
    for (InputWindow window : windows()) {
      if (parts(window.input).contains(window.region)) {
        narrower.add(window.input);
        carry(window, window.region, new HashSet<>(narrower));
      }
    }
  }

  /** The join without those windows. */
  JoinGraph graph() {
    return new JoinGraph(inputs, edges, tests);
  }

  /** The share of its rows that they keep. */
  double share() {
    return share;
  }

  /** The tests on places, narrowest first, in an order that does not depend on the tables'. */
  private List<InputWindow> windows() {
    List<InputWindow> windows = new ArrayList<>();
    for (int input = 0; input < inputs.size() && !edges.isEmpty(); input++) {
      for (Region part : parts(input)) {
        if (part instanceof Region.Located located) {
          windows.add(new InputWindow(input, located));
        }
      }
    }
    windows.sort(
        Comparator.<InputWindow>comparingDouble(w -> w.region.envelope().getDiameter())
            .thenComparingDouble(w -> cache.rows(inputs.get(w.input)).orElseThrow().rows()));
    return windows;
  }

  /**
   * Carries a window to the neighbours of its input.
   *
   * @param typical a narrower one, over which the rows of the join are about evenly spread
   */
  private void carry(InputWindow window, Region.Located typical, Set<Integer> reached) {
    TableSummary table = table(window.input);
    Place place = window.region.place();
    boolean holdsWholeRows =
        table.base().holdsPoints(place)
            || (window.region instanceof Region.Spatial spatial
                && spatial.relation() == SpatialRelation.WITHIN);
    for (JoinGraph.Spatial edge : JoinGraph.spatialFrom(edges, window.input)) {
      boolean isHeld = edge.relation() == SpatialRelation.WITHIN && edge.isPlain();
      if ((holdsWholeRows || isHeld)
          && !edge.comparesBoxes()
          && table.resolve(edge.leftOperand().place()).equals(place)
          && reached.add(edge.right())) {
        Place far = table(edge.right()).resolve(edge.rightOperand().place());
        double reach = Math.max(edge.reach(true), edge.reach(false));
        InputWindow implied = new InputWindow(edge.right(), grown(window.region, far, reach));
        Region.Located likely = grown(typical, far, reach / 2);
        loosen(implied, likely);
        carry(implied, likely, reached);
      }
    }
  }

  /** The test that a place comes within a distance of what passes another. */
  private static Region.Located grown(Region.Located region, Place place, double distance) {
    Envelope box = region.envelope();
    double size = Math.abs(box.getMinX()) + Math.abs(box.getMinY()) + distance;
    double by = Double.isFinite(size) ? Math.max(0, distance - ROUNDING * size) : distance;
    if (region instanceof Region.Spatial spatial
        && spatial.relation() != SpatialRelation.ENVELOPES_INTERSECT) {
      return new Region.Spatial(
          place, SpatialRelation.INTERSECTS, spatial.shape(), spatial.distance() + by);
    }
    box.expandBy(by);
    return Regions.window(place, box);
  }

  private void loosen(InputWindow implied, Region.Located typical) {
    TableSummary table = table(implied.input);
    List<Region> all = parts(implied.input);
    List<Region> kept = new ArrayList<>(all);
    kept.removeIf(part -> table.implies(implied.region, part));
    Place place = typical.place();
    List<Region> located = kept.stream().filter(part -> Regions.isOn(place, part)).toList();
    Region own = Regions.allOf(located);
    if (!located.isEmpty() && isFine(table, place, own) && isFine(table, place, typical)) {
      double there = rows(table, typical);
      if (there > 0) {
        share *= Math.min(1, rows(table, Region.and(typical, own)) / there);
        kept.removeAll(located);
      }
    }
    if (kept.size() < all.size()) {
      inputs.set(
          implied.input,
          new JoinGraph.Input(table, Regions.allOf(kept), inputs.get(implied.input).tests()));
    }
  }

  private boolean isFine(TableSummary table, Place place, Region window) {
    Cells cells = table.cells(place).orElseThrow();
    double[] shares = table.cellShares(place, window).orElseThrow();
    double rows = 0;
    double weighted = 0;
    for (int cell = 0; cell < shares.length; cell++) {
      rows += cells.rows(cell) * shares[cell];
      weighted += cells.rows(cell) * shares[cell] * shares[cell];
    }
    return weighted < FINE_SHARE * rows;
  }

  private double rows(TableSummary table, Region region) {
    return table.estimate(region).orElseThrow().rows();
  }

  private TableSummary table(int input) {
    return TableSummary.of(inputs.get(input).statistics());
  }

  /** An input's conjuncts, with ranges on a place's coordinates as windows. */
  private List<Region> parts(int input) {
    return table(input).rewrite(inputs.get(input).filter()).conjuncts();
  }

  private record InputWindow(int input, Region.Located region) {}
}
