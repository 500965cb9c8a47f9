package dev.rangefinder.internal.join;

import com.google.common.collect.Maps;
import dev.rangefinder.internal.column.ColumnSummary;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.ColumnStatistics;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The equality conditions of a join. */
final class EqualityEstimator {
  /** How many frequent values tell how equality depends on nearness. */
  private static final int PROBED_VALUES = 24;

  private final JoinCache cache;
  private final JoinGraph graph;

  EqualityEstimator(JoinCache cache, JoinGraph graph) {
    this.cache = cache;
    this.graph = graph;
  }

  /** The share of the rows that pass the spatial conditions and some links which pass these too. */
  double selectivity(List<KeyForest.LinkEdge> links) {
    Map<JoinGraph.Equality, Double> edges = Maps.toMap(graph.equalities(), this::selectivity);
    // An equality that follows from others is left out, the least selective being kept.
    List<JoinGraph.Equality> order = new ArrayList<>(edges.keySet());
    order.sort(Comparator.comparing(edges::get).reversed());
    EqualColumns equal = new EqualColumns();
    links.forEach(link -> link.equalities().forEach(equal::add));
    Map<Set<Integer>, Map<JoinGraph.Equality, Double>> byPair = new HashMap<>();
    for (JoinGraph.Equality edge : order) {
      if (equal.add(edge)) {
        byPair
            .computeIfAbsent(Set.of(edge.left(), edge.right()), pair -> new LinkedHashMap<>())
            .put(edge, edges.get(edge));
      }
    }
    return byPair.entrySet().stream()
        .mapToDouble(pair -> together(pair.getKey(), pair.getValue()))
        .reduce(1, (a, b) -> a * b);
  }

  /**
   * Several columns between two tables are at most as selective as a key of the smaller one. A
   * column that must equal two others is no part of such a key.
   */
  private double together(Set<Integer> pair, Map<JoinGraph.Equality, Double> selectivities) {
    double product = selectivities.values().stream().reduce(1.0, (a, b) -> a * b);
    Set<JoinGraph.Equality> edges = selectivities.keySet();
    if (edges.stream().anyMatch(edge -> edges.stream().anyMatch(edge::sharesOneColumn))) {
      return product;
    }
    double smaller =
        pair.stream()
            .mapToDouble(i -> (double) graph.inputs().get(i).statistics().rowCount())
            .min()
            .orElseThrow();
    return Math.min(Collections.min(selectivities.values()), Math.max(product, 1 / smaller));
  }

  private double selectivity(JoinGraph.Equality edge) {
    JoinGraph.Input left = graph.inputs().get(edge.left());
    JoinGraph.Input right = graph.inputs().get(edge.right());
    double alone =
        cache.number(
            List.of(left, edge.leftColumn(), right, edge.rightColumn()),
            () ->
                HistogramJoin.of(left, edge.leftColumn(), right, edge.rightColumn()).selectivity());
    JoinGraph.Equality fromSmaller =
        left.statistics().rowCount() <= right.statistics().rowCount() ? edge : edge.reversed();
    double lift =
        graph.edges().stream()
            .flatMap(other -> Stream.of(other, other.reversed()))
            .filter(
                other ->
                    other instanceof JoinGraph.Spatial
                        && other.left() == fromSmaller.left()
                        && other.right() == fromSmaller.right())
            .mapToDouble(near -> lift(fromSmaller, near))
            .max()
            .orElse(1);
    return Math.min(1, alone * lift);
  }

  /** How many times likelier two rows are to be equal if they also pass a spatial condition. */
  private double lift(JoinGraph.Equality edge, JoinGraph.Edge near) {
    TableSummary left = TableSummary.of(graph.inputs().get(edge.left()).statistics());
    TableSummary right = TableSummary.of(graph.inputs().get(edge.right()).statistics());
    ColumnSummary column = left.column(edge.leftColumn());
    ColumnSummary other = right.column(edge.rightColumn());
    if (column.column().type() != other.column().type()) {
      return 1;
    }
    BiFunction<Region, Region, Double> nearShare =
        (a, b) ->
            new SpatialNetwork(
                    cache,
                    new JoinGraph(
                        List.of(new JoinGraph.Input(left, a), new JoinGraph.Input(right, b)),
                        List.of(near.between(0, 1))))
                .selectivity();
    return cache.number(
        List.of(left, right, edge.between(0, 1), near.between(0, 1)),
        () -> {
          double equal = 0;
          double equalAndNear = 0;
          for (int bin : frequentBins(column)) {
            Region a = column.valuesOf(bin, edge.leftColumn());
            Region b = column.valuesOf(bin, edge.rightColumn());
            double both = column.share(a) * other.share(b);
            equal += both;
            equalAndNear += both == 0 ? 0 : both * nearShare.apply(a, b);
          }
          double byChance = equal * nearShare.apply(Region.all(), Region.all());
          return byChance == 0 ? 1 : equalAndNear / byChance;
        });
  }

  private static List<Integer> frequentBins(ColumnSummary column) {
    List<ColumnStatistics.Bin> bins = column.bins();
    return IntStream.range(0, bins.size())
        .filter(bin -> bins.get(bin).distinctCount() == 1)
        .boxed()
        .sorted(Comparator.comparingDouble(bin -> -bins.get(bin).share()))
        .limit(PROBED_VALUES)
        .toList();
  }
}
