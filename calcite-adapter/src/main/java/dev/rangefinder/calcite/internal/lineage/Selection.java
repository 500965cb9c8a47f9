package dev.rangefinder.calcite.internal.lineage;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.rangefinder.calcite.internal.predicate.CoordinateOrder;
import dev.rangefinder.calcite.internal.predicate.CoordinateRanges;
import dev.rangefinder.calcite.internal.predicate.Edges;
import dev.rangefinder.calcite.internal.predicate.RowCondition;
import dev.rangefinder.calcite.internal.term.AnalyzedTable;
import dev.rangefinder.internal.join.JoinGraph;
import dev.rangefinder.internal.join.JoinGraph.Edge;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.util.Util;

/**
 * The combinations of rows from some analysed tables that meet some conditions: a select-join
 * block, in which neither the order of the joins nor the place of a filter matters.
 *
 * @param tables the tables, which conditions name by their index
 * @param filters for each table, the conditions on it alone
 * @param edges the conditions that match the rows of two tables
 * @param residual the other conditions, of which a join graph holds only those that are run on
 *     stored rows
 */
public record Selection(
    List<AnalyzedTable> tables,
    List<Region> filters,
    List<Edge> edges,
    List<RowCondition> residual) {

  /** Every combination of the tables' rows. Of no tables there is one. */
  static Selection of(List<AnalyzedTable> tables) {
    return new Selection(
        tables, Collections.nCopies(tables.size(), Region.all()), List.of(), List.of());
  }

  /** Adds a condition. Parts that the selection already implies are not applied again. */
  Selection and(RowCondition condition) {
    List<Region> newFilters = new ArrayList<>(filters);
    List<Edge> newEdges = new ArrayList<>(edges);
    List<RowCondition> newResidual = new ArrayList<>(residual);
    for (RowCondition part : condition.conjuncts()) {
      if (part instanceof RowCondition.InRegion inRegion) {
        newFilters.set(inRegion.table(), both(newFilters.get(inRegion.table()), inRegion.region()));
      } else if (part instanceof RowCondition.OnEdge onEdge) {
        if (newEdges.stream().noneMatch(edge -> Edges.implies(edge, onEdge.edge()))) {
          newEdges.removeIf(edge -> Edges.implies(onEdge.edge(), edge));
          newEdges.add(onEdge.edge());
        }
      } else {
        newResidual.add(
            part instanceof RowCondition.TransformInRegion test
                ? mergeWithSameGeometry(test, newResidual)
                : part);
      }
    }
    Selection graph = new Selection(tables, newFilters, newEdges, List.of());
    return graph.withResidual(newResidual.stream().map(graph::dropIfImplied).distinct().toList());
  }

  /** Removes from a list its test on the same geometry, if any, and returns the two as one. */
  private static RowCondition mergeWithSameGeometry(
      RowCondition.TransformInRegion test, List<RowCondition> residual) {
    for (int i = 0; i < residual.size(); i++) {
      if (residual.get(i) instanceof RowCondition.TransformInRegion other
          && other.table() == test.table()
          && other.operand().equals(test.operand())) {
        residual.remove(i);
        return new RowCondition.TransformInRegion(
            test.table(),
            test.operand(),
            both(other.bound(), test.bound()),
            both(other.region(), test.region()));
      }
    }
    return test;
  }

  private static Region both(Region first, Region second) {
    return Regions.simplify(CoordinateRanges.intersect(List.of(first, second)));
  }

  /** Replaces a comparison that the edges imply, and that so removes no rows, with a mark. */
  RowCondition dropIfImplied(RowCondition part) {
    List<CoordinateOrder> orders =
        part instanceof RowCondition.Inequality inequality
            ? inequality.orders()
            : part instanceof RowCondition.Evaluated run ? run.orders() : List.of();
    return !orders.isEmpty() && orders.stream().allMatch(order -> order.followsFrom(tables, edges))
        ? RowCondition.approximate()
        : part;
  }

  /** The same selection with only the conditions that its graph holds. */
  Selection withinGraph() {
    return withResidual(
        residual.stream().filter(RowCondition.Evaluated.class::isInstance).toList());
  }

  /** Whether a condition would plainly change nothing. */
  boolean implies(RowCondition condition) {
    return and(condition).equals(this);
  }

  /** The cross product, in which the other's tables are numbered after these. */
  Selection crossJoin(Selection other) {
    IntUnaryOperator shift = table -> table + tables.size();
    return new Selection(
        concat(tables, other.tables),
        concat(filters, other.filters),
        concat(edges, Lists.transform(other.edges, edge -> Edges.renumber(edge, shift))),
        concat(residual, Lists.transform(other.residual, part -> part.renumber(shift))));
  }

  /** The same tables, filters and edges, with other remaining conditions. */
  Selection withResidual(List<RowCondition> newResidual) {
    return new Selection(tables, filters, edges, newResidual);
  }

  /** All the conditions as one. */
  RowCondition condition() {
    List<RowCondition> parts = new ArrayList<>();
    for (int table = 0; table < tables.size(); table++) {
      if (!filters.get(table).equals(Region.all())) {
        parts.add(new RowCondition.InRegion(table, filters.get(table)));
      }
    }
    edges.forEach(edge -> parts.add(new RowCondition.OnEdge(edge)));
    parts.addAll(residual);
    return RowCondition.all(parts);
  }

  /** The tables, filters, edges and tests. */
  public JoinGraph graph() {
    return graph(tables.size());
  }

  /** The graph of the first few tables. */
  JoinGraph graph(int size) {
    List<JoinGraph.Test> tests =
        residual.stream()
            .flatMap(
                part ->
                    part instanceof RowCondition.Evaluated run && Util.last(run.tables()) < size
                        ? Stream.of(run.test())
                        : Stream.empty())
            .toList();
    return new JoinGraph(
        IntStream.range(0, size)
            .mapToObj(
                i ->
                    new JoinGraph.Input(
                        tables.get(i).statistics(),
                        filters.get(i),
                        tests.stream()
                            .map(JoinGraph.Test::condition)
                            .filter(test -> test.tables().equals(List.of(i)))
                            .map(test -> test.renumber(any -> 0))
                            .toList()))
            .toList(),
        edges.stream().filter(edge -> edge.right() < size).toList(),
        tests.stream().filter(test -> test.condition().tables().size() > 1).toList());
  }

  static <T> List<T> concat(List<T> first, List<T> second) {
    return ImmutableList.<T>builder().addAll(first).addAll(second).build();
  }
}
