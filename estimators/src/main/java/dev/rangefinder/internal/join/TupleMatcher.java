package dev.rangefinder.internal.join;

import dev.rangefinder.internal.rows.KeyHashes;
import dev.rangefinder.internal.toolkit.region.RegionMatcher;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/** Runs some of a join's conditions on one sampled row of each input. It is for one thread. */
final class TupleMatcher {
  private final JoinGraph graph;
  private final List<JoinGraph.Edge> edges;
  private final List<JoinGraph.Test> tests;
  private final List<Set<Integer>> columns = new ArrayList<>();
  private final Map<Integer, IntFunction<@Nullable Object[]>> readers = new HashMap<>();
  private final @Nullable Object[][] rows;

  TupleMatcher(JoinGraph graph, List<JoinGraph.Edge> edges, List<JoinGraph.Test> tests) {
    this.graph = graph;
    this.edges = edges;
    this.tests = tests;
    this.rows = new Object[graph.inputs().size()][];
    graph.inputs().forEach(input -> columns.add(new TreeSet<>()));
    tests.forEach(
        test ->
            test.condition()
                .columns()
                .forEach(read -> columns.get(read.table()).add(read.column())));
    edges.stream()
        .flatMap(edge -> Stream.of(edge, edge.reversed()))
        .forEach(edge -> columns.get(edge.left()).addAll(edge.leftColumns()));
  }

  /**
   * Whether the samples hold all that the conditions read, and their geometries are taken as they
   * are.
   */
  boolean canRun() {
    return edges.stream()
            .allMatch(
                edge ->
                    !(edge instanceof JoinGraph.Spatial near)
                        || (near.isPlain() && near.relation() != SpatialRelation.TOUCHES))
        && IntStream.range(0, rows.length)
            .allMatch(
                input ->
                    columns.get(input).isEmpty()
                        || graph.table(input).sample().holds(columns.get(input)));
  }

  /** Makes a sampled row an input's present one, and returns its values. */
  @Nullable Object[] load(int input, int row) {
    rows[input] =
        readers
            .computeIfAbsent(input, any -> graph.table(input).sample().reader(columns.get(input)))
            .apply(row);
    return rows[input];
  }

  boolean matches() {
    for (JoinGraph.Edge edge : edges) {
      if (!holds(edge)) {
        return false;
      }
    }
    for (JoinGraph.Test test : tests) {
      if (!test.condition().holdsIn(rows)) {
        return false;
      }
    }
    return true;
  }

  private boolean holds(JoinGraph.Edge edge) {
    if (edge instanceof JoinGraph.Equality equal) {
      return rows[edge.left()][equal.leftColumn()] != null
          && KeyHashes.of(rows[edge.left()], edge.leftColumns())
              == KeyHashes.of(rows[edge.right()], List.of(equal.rightColumn()));
    }
    JoinGraph.Spatial near = (JoinGraph.Spatial) edge;
    Geometry left = near.leftOperand().place().geometryOf(rows[edge.left()]);
    Geometry right = near.rightOperand().place().geometryOf(rows[edge.right()]);
    if (left == null
        || right == null
        || left.isEmpty()
        || right.isEmpty()
        || left.getEnvelopeInternal().distance(right.getEnvelopeInternal()) > near.distance()) {
      return false;
    }
    return (left instanceof Point
            && right instanceof Point
            && near.relation() == SpatialRelation.INTERSECTS)
        || RegionMatcher.geometryTest(
                new Region.Spatial(
                    near.leftOperand().place(), near.relation(), right, near.distance()))
            .test(left);
  }
}
