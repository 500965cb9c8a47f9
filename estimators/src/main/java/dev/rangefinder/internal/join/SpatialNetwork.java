package dev.rangefinder.internal.join;

import com.google.common.collect.Maps;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The spatial conditions of a join, as a graph over its sites. Each filter is a weight on a site's
 * cells; the weights are passed along a spanning forest and summed, so a window on one table
 * narrows all that it is joined to, and the order of the tables plays no part.
 */
final class SpatialNetwork {
  private final JoinCache cache;
  private final JoinGraph graph;
  private final Map<Key, Node> nodes = new LinkedHashMap<>();
  private final List<Node.Arc> closing = new ArrayList<>();

  /** Builds the network. The cells of every operand must be known. */
  SpatialNetwork(JoinCache cache, JoinGraph graph) {
    this.cache = cache;
    this.graph = graph;
    List<Node.Arc> arcs = new ArrayList<>();
    for (JoinGraph.Edge edge : graph.edges()) {
      if (edge instanceof JoinGraph.Spatial spatial) {
        Node.Arc arc =
            new Node.Arc(
                node(spatial.left(), spatial.leftOperand()),
                link(graph, spatial),
                node(spatial.right(), spatial.rightOperand()));
        if (!arcs.contains(arc) && !arcs.contains(arc.reversed())) {
          arcs.add(arc);
        }
      }
    }
    span(arcs);
    if (!closing.isEmpty()) {
      // The forest then takes the most selective conditions, whichever way they were written.
      nodes.values().forEach(node -> node.arcs().clear());
      closing.clear();
      arcs.sort(Comparator.comparingDouble(Maps.toMap(arcs, this::selectivity)::get));
      span(arcs);
    }
  }

  static Link link(JoinGraph graph, JoinGraph.Spatial edge) {
    Link.Side from = side(graph.inputs().get(edge.left()), edge.leftOperand());
    Link.Side to = side(graph.inputs().get(edge.right()), edge.rightOperand());
    return Link.of(from, edge, to);
  }

  private static Link.Side side(JoinGraph.Input input, JoinGraph.Operand operand) {
    TableSummary table = TableSummary.of(input.statistics());
    return new Link.Side(
        table.cells(operand.place()).orElseThrow(),
        table.frame().holdsPoints(operand.place()),
        operand.transform());
  }

  private Node node(int input, JoinGraph.Operand operand) {
    TableSummary table = TableSummary.of(graph.inputs().get(input).statistics());
    Place place = table.resolve(operand.place());
    return nodes.computeIfAbsent(
        new Key(input, place),
        key -> new Node(new Site(table, graph.inputs().get(input).filter(), place)));
  }

  private void span(List<Node.Arc> arcs) {
    for (Node.Arc arc : arcs) {
      if (arc.from().component().contains(arc.to())) {
        closing.add(arc);
      } else {
        arc.from().arcs().add(arc);
        arc.to().arcs().add(arc.reversed());
      }
    }
  }

  private double selectivity(Node.Arc arc) {
    Node.Arc canonical = arc.link().isCanonical() ? arc : arc.reversed();
    Subtree child = new Subtree(canonical.from().site(), List.of());
    Subtree pair =
        new Subtree(canonical.to().site(), List.of(new Subtree.Branch(child, canonical.link())));
    return cache.number(pair, () -> sum(cache.beliefs(pair)));
  }

  /** The share of the filtered inputs' cross product that passes all spatial conditions. */
  double selectivity() {
    double selectivity = 1;
    Set<Node> done = new HashSet<>();
    for (Node node : nodes.values()) {
      if (!done.contains(node)) {
        List<Node> component = node.component();
        done.addAll(component);
        List<Node.Arc> cycles =
            closing.stream().filter(arc -> component.contains(arc.from())).toList();
        Node root = cycles.isEmpty() ? largest(component) : heaviest(component);
        selectivity *= sum(cache.beliefs(root.subtree(null)));
        if (!cycles.isEmpty() && selectivity > 0) {
          selectivity *= new CycleSampler(cache, root).passingShare(cycles);
        }
      }
    }
    return selectivity;
  }

  /** Subsets of one query that pick the same root share their cached messages. */
  private static Node largest(List<Node> component) {
    return Collections.max(
        component, Comparator.comparingLong(node -> node.site().table().rowCount()));
  }

  /** A root that depends on the sites alone, since sampling starts from it. */
  private Node heaviest(List<Node> component) {
    return Collections.max(
        component,
        Comparator.<Node>comparingInt(node -> Arrays.hashCode(cache.weights(node.site())))
            .thenComparingInt(node -> node.arcs().size()));
  }

  /**
   * For each cell of an operand, a weight in proportion to the rows of this join that lie there.
   */
  double[] beliefs(int input, JoinGraph.Operand operand) {
    return cache.beliefs(node(input, operand).subtree(null));
  }

  static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  private record Key(int input, Place place) {}
}
