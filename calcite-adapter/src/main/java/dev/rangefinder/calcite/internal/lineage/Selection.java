package dev.rangefinder.calcite.internal.lineage;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.rangefinder.calcite.internal.predicate.AnalyzedTable;
import dev.rangefinder.calcite.internal.predicate.Condition;
import dev.rangefinder.calcite.internal.predicate.Edges;
import dev.rangefinder.calcite.internal.predicate.Strips;
import dev.rangefinder.internal.join.JoinGraph;
import dev.rangefinder.internal.join.JoinGraph.Edge;
import dev.rangefinder.internal.region.Regions;
import dev.rangefinder.region.Region;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The combinations of rows from some analysed tables that meet some conditions.
 *
 * @param tables the tables, which conditions name by their index
 * @param filters for each table, the conditions on it alone
 * @param edges the conditions that match the rows of two tables
 * @param rest the conditions that a join graph cannot hold
 */
public record Selection(
    List<AnalyzedTable> tables, List<Region> filters, List<Edge> edges, List<Condition> rest) {

  /** Every combination of the tables' rows. Of no tables there is one. */
  static Selection of(List<AnalyzedTable> tables) {
    return new Selection(
        tables, Collections.nCopies(tables.size(), Region.all()), List.of(), List.of());
  }

  /** Adds a condition, less what is already there. */
  Selection and(Condition condition) {
    List<Region> newFilters = new ArrayList<>(filters);
    List<Edge> newEdges = new ArrayList<>(edges);
    List<Condition> newRest = new ArrayList<>(rest);
    for (Condition part : condition.conjuncts()) {
      if (part instanceof Condition.Local local) {
        newFilters.set(local.table(), both(newFilters.get(local.table()), local.region()));
      } else if (part instanceof Condition.Link link) {
        if (newEdges.stream().noneMatch(edge -> Edges.implies(edge, link.edge()))) {
          newEdges.removeIf(edge -> Edges.implies(link.edge(), edge));
          newEdges.add(link.edge());
        }
      } else {
        newRest.add(part instanceof Condition.Transformed test ? takeAlike(test, newRest) : part);
      }
    }
    Selection graph = new Selection(tables, newFilters, newEdges, List.of());
    return graph.withRest(newRest.stream().map(graph::unlessImplied).distinct().toList());
  }

  /** Joins a test with the one on the same geometry that a list has, which loses that one. */
  private static Condition takeAlike(Condition.Transformed test, List<Condition> rest) {
    for (int i = 0; i < rest.size(); i++) {
      if (rest.get(i) instanceof Condition.Transformed other
          && other.table() == test.table()
          && other.operand().equals(test.operand())) {
        rest.remove(i);
        return new Condition.Transformed(
            test.table(),
            test.operand(),
            both(other.bound(), test.bound()),
            both(other.region(), test.region()));
      }
    }
    return test;
  }

  private static Region both(Region first, Region second) {
    return Regions.simplify(Strips.intersect(List.of(first, second)));
  }

  /**
   * Returns a mere mark for a comparison that the edges imply, and any other condition as it is.
   */
  Condition unlessImplied(Condition part) {
    return part instanceof Condition.Inequality inequality
            && inequality.orders().stream().allMatch(order -> order.followsFrom(tables, edges))
        ? Condition.rough()
        : part;
  }

  /** Whether a condition would plainly change nothing. */
  boolean implies(Condition condition) {
    return and(condition).equals(this);
  }

  /** The cross product, in which the other's tables are numbered after these. */
  Selection times(Selection other) {
    IntUnaryOperator shift = table -> table + tables.size();
    return new Selection(
        concat(tables, other.tables),
        concat(filters, other.filters),
        concat(edges, Lists.transform(other.edges, edge -> Edges.renumber(edge, shift))),
        concat(rest, Lists.transform(other.rest, part -> part.renumber(shift))));
  }

  /** The same tables, filters and edges, with other remaining conditions. */
  Selection withRest(List<Condition> newRest) {
    return new Selection(tables, filters, edges, newRest);
  }

  /** All the conditions as one. */
  Condition condition() {
    List<Condition> parts = new ArrayList<>();
    for (int table = 0; table < tables.size(); table++) {
      if (!filters.get(table).equals(Region.all())) {
        parts.add(new Condition.Local(table, filters.get(table)));
      }
    }
    edges.forEach(edge -> parts.add(new Condition.Link(edge)));
    parts.addAll(rest);
    return Condition.all(parts);
  }

  /** The tables, filters and edges. */
  public JoinGraph graph() {
    return graph(tables.size());
  }

  /** The graph of the first few tables. */
  JoinGraph graph(int size) {
    return new JoinGraph(
        IntStream.range(0, size)
            .mapToObj(i -> new JoinGraph.Input(tables.get(i).statistics(), filters.get(i)))
            .toList(),
        edges.stream().filter(edge -> edge.right() < size).toList());
  }

  static <T> List<T> concat(List<T> first, List<T> second) {
    return ImmutableList.<T>builder().addAll(first).addAll(second).build();
  }
}
