package dev.rangefinder.internal.join;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Maps;
import com.google.common.collect.Multiset;
import dev.rangefinder.internal.filter.Hits;
import dev.rangefinder.internal.filter.TimeLimit;
import dev.rangefinder.internal.join.key.KeyFlow;
import dev.rangefinder.internal.join.key.KeyTree;
import dev.rangefinder.internal.join.key.TupleDrawer;
import dev.rangefinder.internal.rows.CellLocator;
import dev.rangefinder.internal.rows.RowSample;
import dev.rangefinder.table.Place;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The conditions of a join that lie within its trees of links. A tree is counted from each of its
 * tables in turn, and the counts are averaged by how far each can be trusted. Conditions that close
 * a cycle, and tests on several of its tables, are run on tuples drawn from it.
 */
final class KeyNetwork {
  /**
   * Cells may miss where a sampled row's partners lie, so every row keeps this much of a chance.
   */
  private static final double LEAST_LIFT = 0.01;

  private final JoinCache cache;
  private final JoinGraph graph;
  private final KeyForest forest;
  private final SpatialNetwork spatial;

  /** Takes the network of the forest's other conditions. */
  KeyNetwork(JoinCache cache, JoinGraph graph, KeyForest forest, SpatialNetwork spatial) {
    this.cache = cache;
    this.graph = graph;
    this.forest = forest;
    this.spatial = spatial;
  }

  /**
   * The share of the filtered inputs' cross product that passes these conditions.
   *
   * @param selectivityOf gives the same for another join
   */
  double selectivity(ToDoubleFunction<JoinGraph> selectivityOf) {
    double selectivity = 1;
    for (Set<Integer> inputs : forest.trees()) {
      double logs = 0;
      double weights = 0;
      for (int start : inputs) {
        KeyFlow.Count count = cache.flow().count(tree(start, -1, inputs));
        if (count.rows() == 0) {
          return 0;
        }
        logs += Math.log(count.rows()) / count.variance();
        weights += 1 / count.variance();
      }
      double rows = Math.exp(logs / weights);
      double share = rows;
      for (int input : inputs) {
        share *=
            graph.table(input).corrections().scale()
                / cache.filtered(graph.inputs().get(input)).rows();
      }
      selectivity *= share * closingShare(inputs, rows, selectivityOf);
    }
    return selectivity;
  }

  /**
   * The share of the kept inputs' rows that have a partner, if one link is all that leads to the
   * others.
   */
  OptionalDouble matchedShare(Set<Integer> kept) {
    List<KeyForest.LinkEdge> crossing =
        kept.stream()
            .flatMap(input -> forest.edgesFrom(input).stream())
            .filter(edge -> !kept.contains(edge.to()))
            .toList();
    if (crossing.size() != 1
        || graph.edges().stream()
            .anyMatch(
                edge ->
                    !forest.implies(edge)
                        && !(kept.contains(edge.left()) && kept.contains(edge.right())))
        || IntStream.range(0, graph.inputs().size())
            .anyMatch(
                input ->
                    !kept.contains(input) && !forest.joins(List.of(input, crossing.get(0).to())))) {
      return OptionalDouble.empty();
    }
    // Both counts come from one sample, so that an anti-join gets their true difference.
    KeyTree matched = tree(crossing.get(0).from(), -1, kept);
    KeyTree all =
        new KeyTree(
            matched.root(),
            matched.lifts(),
            matched.steps().stream().filter(step -> !step.isSemi()).toList());
    double rows = cache.flow().count(all).rows();
    return OptionalDouble.of(rows > 0 ? Math.min(1, cache.flow().count(matched).rows() / rows) : 0);
  }

  private KeyTree tree(int input, int parent, Set<Integer> counted) {
    return new KeyTree(
        cache.filtered(graph.inputs().get(input)),
        lifts(input),
        forest.edgesFrom(input).stream()
            .filter(edge -> edge.to() != parent)
            .map(
                edge ->
                    new KeyTree.Step(
                        cache.match(graph, edge).orElseThrow(),
                        tree(edge.to(), input, counted),
                        !counted.contains(edge.to())))
            .toList());
  }

  private List<double[]> lifts(int input) {
    RowSample sample = graph.table(input).sample();
    return spatial.treesAt(input).stream()
        .filter(tree -> sample.holds(tree.filtered().place().columns()))
        .map(
            tree ->
                cache.vector(
                    List.of("lift", tree),
                    () -> {
                      Place place = tree.filtered().place();
                      double[] weights = cache.weights(tree.filtered());
                      double[] joined = cache.joinedWeights(tree);
                      double mean = SpatialNetwork.sum(joined);
                      return Arrays.stream(
                              CellLocator.of(
                                  graph.table(input).cells(place).orElseThrow(), sample, place))
                          .mapToDouble(
                              cell ->
                                  LEAST_LIFT
                                      + (cell < 0 || joined[cell] == 0
                                          ? 0
                                          : (1 - LEAST_LIFT) * joined[cell] / weights[cell] / mean))
                          .toArray();
                    }))
        .toList();
  }

  private double closingShare(
      Set<Integer> inputs, double rows, ToDoubleFunction<JoinGraph> selectivityOf) {
    List<JoinGraph.Edge> edges =
        graph.edges().stream()
            .filter(
                edge ->
                    inputs.contains(edge.left())
                        && inputs.contains(edge.right())
                        && !forest.implies(edge))
            .toList();
    List<JoinGraph.Test> tests =
        graph.tests().stream()
            .filter(test -> inputs.containsAll(test.condition().tables()))
            .toList();
    if (edges.isEmpty() && tests.isEmpty()) {
      return 1;
    }
    double byChance =
        selectivityOf.applyAsDouble(
            new JoinGraph(graph.inputs(), edges, tests).restrictedTo(inputs));
    TupleMatcher matcher = new TupleMatcher(graph, edges, tests);
    if (!matcher.canRun()) {
      return byChance;
    }
    Map<Integer, TupleDrawer> drawers =
        Maps.toMap(inputs, start -> new TupleDrawer(cache.flow(), tree(start, -1, inputs)));
    Map.Entry<Integer, TupleDrawer> best =
        Collections.max(
            drawers.entrySet(),
            Comparator.<Map.Entry<Integer, TupleDrawer>>comparingDouble(
                    entry -> entry.getValue().effectiveSize())
                .thenComparingLong(entry -> graph.inputs().get(entry.getKey()).rank()));
    List<Integer> order = parentsFirst(best.getKey(), -1).toList();
    Multiset<List<Integer>> tuples = LinkedHashMultiset.create(best.getValue().draw());
    TimeLimit time = new TimeLimit();
    double hits = 0;
    double trials = 0;
    double distinct = 0;
    for (Multiset.Entry<List<Integer>> tuple : tuples.entrySet()) {
      if (time.isOver()) {
        break;
      }
      for (int i = 0; i < order.size(); i++) {
        matcher.load(order.get(i), requireNonNull(tuple.getElement()).get(i));
      }
      hits += matcher.matches() ? tuple.getCount() : 0;
      trials += tuple.getCount();
      distinct++;
    }
    return trials == 0
        ? byChance
        : new Hits(hits * distinct / trials, distinct, rows).correct(byChance, Hits.WEAK_MODEL);
  }

  private Stream<Integer> parentsFirst(int input, int parent) {
    return Stream.concat(
        Stream.of(input),
        forest.edgesFrom(input).stream()
            .filter(edge -> edge.to() != parent)
            .flatMap(edge -> parentsFirst(edge.to(), input)));
  }
}
