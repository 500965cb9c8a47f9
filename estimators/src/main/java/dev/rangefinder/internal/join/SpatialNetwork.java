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
 * The spatial conditions of a join, as a graph over its places. Each filter is a weight on a
 * place's cells; the weights are passed along a spanning forest and summed, so a window on one
 * table narrows all that it is joined to, and the order of the tables plays no part.
 */
final class SpatialNetwork {
  private final JoinCache cache;
  private final JoinGraph graph;
  private final Map<Key, PlaceNode> nodes = new LinkedHashMap<>();
  private final List<PlaceNode.PlaceEdge> closing = new ArrayList<>();

  /** Builds the network. The cells of every operand must be known. */
  SpatialNetwork(JoinCache cache, JoinGraph graph) {
    this.cache = cache;
    this.graph = graph;
    List<PlaceNode.PlaceEdge> placeEdges = new ArrayList<>();
    for (JoinGraph.Edge edge : graph.edges()) {
      if (edge instanceof JoinGraph.Spatial spatial) {
        PlaceNode.PlaceEdge placeEdge =
            new PlaceNode.PlaceEdge(
                node(spatial.left(), spatial.leftOperand()),
                pairing(graph, spatial),
                node(spatial.right(), spatial.rightOperand()));
        if (!placeEdges.contains(placeEdge) && !placeEdges.contains(placeEdge.reversed())) {
          placeEdges.add(placeEdge);
        }
      }
    }
    span(placeEdges);
    if (!closing.isEmpty()) {
      // The forest then takes the most selective conditions, whichever way they were written.
      nodes.values().forEach(node -> node.placeEdges().clear());
      closing.clear();
      placeEdges.sort(Comparator.comparingDouble(Maps.toMap(placeEdges, this::selectivity)::get));
      span(placeEdges);
    }
  }

  static CellPairing pairing(JoinGraph graph, JoinGraph.Spatial edge) {
    CellPairing.Side from = side(graph.inputs().get(edge.left()), edge.leftOperand());
    CellPairing.Side to = side(graph.inputs().get(edge.right()), edge.rightOperand());
    return CellPairing.of(from, edge, to);
  }

  private static CellPairing.Side side(JoinGraph.Input input, JoinGraph.Operand operand) {
    TableSummary table = TableSummary.of(input.statistics());
    return new CellPairing.Side(
        operand.transform().reprojected(table.cells(operand.place()).orElseThrow()),
        table.base().holdsPoints(operand.place()),
        operand.transform());
  }

  private PlaceNode node(int input, JoinGraph.Operand operand) {
    TableSummary table = TableSummary.of(graph.inputs().get(input).statistics());
    Place place = table.resolve(operand.place());
    return nodes.computeIfAbsent(
        new Key(input, place),
        key -> new PlaceNode(new FilteredPlace(graph.inputs().get(input), place)));
  }

  private void span(List<PlaceNode.PlaceEdge> placeEdges) {
    for (PlaceNode.PlaceEdge placeEdge : placeEdges) {
      if (placeEdge.from().component().contains(placeEdge.to())) {
        closing.add(placeEdge);
      } else {
        placeEdge.from().placeEdges().add(placeEdge);
        placeEdge.to().placeEdges().add(placeEdge.reversed());
      }
    }
  }

  private double selectivity(PlaceNode.PlaceEdge placeEdge) {
    PlaceNode.PlaceEdge canonical =
        placeEdge.pairing().isCanonical() ? placeEdge : placeEdge.reversed();
    PlaceTree child = new PlaceTree(canonical.from().filtered(), List.of());
    PlaceTree pair =
        new PlaceTree(
            canonical.to().filtered(), List.of(new PlaceTree.Subtree(child, canonical.pairing())));
    return cache.number(pair, () -> sum(cache.joinedWeights(pair)));
  }

  /** The share of the filtered inputs' cross product that passes all spatial conditions. */
  double selectivity() {
    double selectivity = 1;
    Set<PlaceNode> done = new HashSet<>();
    for (PlaceNode node : nodes.values()) {
      if (!done.contains(node)) {
        List<PlaceNode> component = node.component();
        done.addAll(component);
        List<PlaceNode.PlaceEdge> cycles =
            closing.stream().filter(placeEdge -> component.contains(placeEdge.from())).toList();
        PlaceNode root = cycles.isEmpty() ? largest(component) : heaviest(component);
        selectivity *= sum(cache.joinedWeights(root.subtree(null)));
        for (PlaceNode member : component) {
          for (PlaceNode.PlaceEdge placeEdge : member.placeEdges()) {
            selectivity *= selectivity > 0 ? RingCorrection.of(cache, placeEdge) : 0;
          }
        }
        if (!cycles.isEmpty() && selectivity > 0) {
          selectivity *= new CycleSampler(cache, root).passingShare(cycles);
        }
      }
    }
    return selectivity;
  }

  /** Subsets of one query that pick the same root share their cached subtrees. */
  private static PlaceNode largest(List<PlaceNode> component) {
    return Collections.max(
        component, Comparator.comparingLong(node -> node.filtered().table().rowCount()));
  }

  /** A root that depends on the places alone, since sampling starts from it. */
  private PlaceNode heaviest(List<PlaceNode> component) {
    return Collections.max(
        component,
        Comparator.<PlaceNode>comparingInt(node -> Arrays.hashCode(cache.weights(node.filtered())))
            .thenComparingInt(node -> node.placeEdges().size()));
  }

  /**
   * For each cell of an operand, a weight in proportion to the rows of this join that lie there.
   */
  double[] joinedWeights(int input, JoinGraph.Operand operand) {
    return cache.joinedWeights(node(input, operand).subtree(null));
  }

  /** The tree of spatial conditions that hangs from each place of an input. */
  List<PlaceTree> treesAt(int input) {
    return nodes.entrySet().stream()
        .filter(node -> node.getKey().input == input)
        .map(node -> node.getValue().subtree(null))
        .toList();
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
