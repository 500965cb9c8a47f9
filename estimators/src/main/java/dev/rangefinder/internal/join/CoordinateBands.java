package dev.rangefinder.internal.join;

import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.cell.Transform;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Finds the joins that are spatial in disguise: a band on each coordinate of two tables' points.
 */
final class CoordinateBands {
  /** A band's two sides may differ by this share, which rounding explains. */
  private static final double ROUNDING = 1e-6;

  private CoordinateBands() {}

  /** Returns the same join, with an edge in place of each such pair of bands. */
  static JoinGraph asEdges(JoinGraph graph) {
    List<JoinGraph.Bound> bounds =
        graph.tests().stream().flatMap(test -> test.bounds().stream()).toList();
    List<JoinGraph.Bound> bands =
        bounds.stream()
            .filter(
                bound ->
                    bound.slack() > 0 && bounds.stream().anyMatch(other -> mirrors(bound, other)))
            .toList();
    for (JoinGraph.Bound x : bands) {
      for (JoinGraph.Bound y : bands) {
        if (x.low().table() == y.low().table() && x.high().table() == y.high().table()) {
          Place first = Place.of(x.low().column(), y.low().column());
          Place second = Place.of(x.high().column(), y.high().column());
          if (hasCells(graph.table(x.low().table()), first)
              && hasCells(graph.table(x.high().table()), second)) {
            Transform half = Transform.NONE.expand(x.slack() / 2, y.slack() / 2);
            List<JoinGraph.Edge> edges = new ArrayList<>(graph.edges());
            edges.add(
                new JoinGraph.Spatial(
                    x.low().table(),
                    new JoinGraph.Operand(first, half),
                    SpatialRelation.ENVELOPES_INTERSECT,
                    x.high().table(),
                    new JoinGraph.Operand(second, half),
                    0));
            Predicate<JoinGraph.Bound> isBand =
                bound ->
                    bound.equals(x) || bound.equals(y) || mirrors(bound, x) || mirrors(bound, y);
            List<JoinGraph.Test> rest =
                graph.tests().stream()
                    .filter(
                        test -> test.bounds().isEmpty() || !test.bounds().stream().allMatch(isBand))
                    .toList();
            return rest.size() < graph.tests().size()
                ? asEdges(new JoinGraph(graph.inputs(), edges, rest))
                : graph;
          }
        }
      }
    }
    return graph;
  }

  private static boolean mirrors(JoinGraph.Bound a, JoinGraph.Bound b) {
    return a.low().equals(b.high())
        && a.high().equals(b.low())
        && Math.abs(a.slack() - b.slack()) <= ROUNDING * a.slack();
  }

  private static boolean hasCells(TableSummary table, Place place) {
    return table.groupSynopses().stream()
        .anyMatch(covering -> covering.group().places().contains(table.resolve(place)));
  }
}
