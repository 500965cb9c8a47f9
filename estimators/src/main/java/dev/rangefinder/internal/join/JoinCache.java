package dev.rangefinder.internal.join;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.rangefinder.internal.filter.FilteredRows;
import dev.rangefinder.internal.join.key.KeyFlow;
import dev.rangefinder.internal.join.key.KeyMatch;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.Estimate;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The parts from which join sizes are put together. A planner asks for every subset of a query's
 * tables, and these share almost all of them. Thread-safe, and bounded in bytes.
 */
final class JoinCache {
  private final Cache<CellPairing, MatchMatrix> matrices =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .maximumWeight(48 << 20)
          .weigher((CellPairing pairing, MatchMatrix matrix) -> matrix.heapSize())
          .softValues()
          .build();

  /** Keyed by a filtered place or a subtree. */
  private final Cache<Object, double[]> vectors =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .maximumWeight(16 << 20)
          .weigher((Object key, double[] vector) -> 4096 + Double.BYTES * vector.length)
          .softValues()
          .build();

  private final Cache<JoinGraph.Input, FilteredRows> inputs =
      CacheBuilder.newBuilder().maximumSize(256).softValues().build();
  private final Cache<List<Object>, Optional<KeyMatch>> matches =
      CacheBuilder.newBuilder().maximumSize(64).softValues().build();
  private final KeyFlow flow = new KeyFlow();
  private final Cache<JoinGraph, Optional<Estimate>> estimates =
      CacheBuilder.newBuilder().maximumSize(1024).softValues().build();
  private final Cache<Object, Double> numbers =
      CacheBuilder.newBuilder().maximumSize(1024).softValues().build();

  /** The rows that pass an input's filter. */
  Optional<Estimate> rows(JoinGraph.Input input) {
    return filtered(input).estimate();
  }

  FilteredRows filtered(JoinGraph.Input input) {
    return get(
        inputs,
        input,
        () -> new FilteredRows(TableSummary.of(input.statistics()), input.filter(), input.tests()));
  }

  /** The same input, with the tests that turn out to be regions in its filter. */
  JoinGraph.Input simplified(JoinGraph.Input input) {
    FilteredRows rows = filtered(input);
    JoinGraph.Input simple = new JoinGraph.Input(input.statistics(), rows.region(), rows.tests());
    inputs.asMap().putIfAbsent(simple, rows);
    return simple;
  }

  /** The sampled rows that a link joins, unless it is damaged. */
  Optional<KeyMatch> match(JoinGraph graph, KeyForest.LinkEdge edge) {
    TableSummary own = graph.table(edge.from());
    TableSummary partner = graph.table(edge.to());
    return get(
        matches,
        List.of(own.sample(), edge.link(), partner.sample()),
        () -> own.guarded(() -> Optional.of(new KeyMatch(own, edge.link(), partner, edge.back()))));
  }

  KeyFlow flow() {
    return flow;
  }

  double[] vector(Object key, Supplier<double[]> maker) {
    return get(vectors, key, maker);
  }

  Optional<Estimate> estimate(JoinGraph graph, Supplier<Optional<Estimate>> maker) {
    return get(estimates, graph, maker);
  }

  double number(Object key, Supplier<Double> maker) {
    return get(numbers, key, maker);
  }

  MatchMatrix matrix(CellPairing pairing) {
    return get(
        matrices,
        pairing,
        () ->
            pairing.isCanonical()
                ? MatchMatrix.of(pairing)
                : matrix(pairing.reversed()).transposed());
  }

  /** The share of a filtered place's rows that lies in each of its cells. */
  double[] weights(FilteredPlace filtered) {
    return get(vectors, filtered, () -> computeWeights(filtered));
  }

  private double[] computeWeights(FilteredPlace filtered) {
    TableSummary table = filtered.table();
    Cells cells = table.cells(filtered.place()).orElseThrow();
    double[] weights = filtered(filtered.input()).cellShares(filtered.place()).orElseThrow();
    double sum = 0;
    for (int cell = 0; cell < weights.length; cell++) {
      weights[cell] *= cells.rows(cell);
      sum += weights[cell];
    }
    double scale = sum == 0 ? 0 : locatedShare(filtered, cells) / sum;
    for (int cell = 0; cell < weights.length; cell++) {
      weights[cell] *= scale;
    }
    return weights;
  }

  /** Rows that are NULL or EMPTY at a place join nothing. */
  private double locatedShare(FilteredPlace filtered, Cells cells) {
    TableSummary table = filtered.table();
    if (cells.totalRows() > table.base().countedRows() - 0.5) {
      return 1;
    }
    Region region = filtered.input().filter();
    double all = table.estimate(region).orElseThrow().rows();
    double located =
        table.estimate(Region.and(region, Regions.anywhere(filtered.place()))).orElseThrow().rows();
    return all == 0 ? 0 : Math.min(1, located / all);
  }

  /**
   * For each cell of a tree's root, its weight times the chance that a row of it joins rows drawn
   * from all the places below.
   */
  double[] joinedWeights(PlaceTree tree) {
    double[] joinedWeights = weights(tree.filtered()).clone();
    for (PlaceTree.Subtree subtree : tree.subtrees()) {
      double[] chances = partnerChances(subtree);
      for (int cell = 0; cell < joinedWeights.length; cell++) {
        joinedWeights[cell] *= chances[cell];
      }
    }
    return joinedWeights;
  }

  /** For each cell of a parent, the chance that a row of it joins a row drawn from one subtree. */
  double[] partnerChances(PlaceTree.Subtree subtree) {
    CellPairing pairing = subtree.pairing();
    return get(
        vectors,
        subtree,
        () -> matrix(pairing).spread(joinedWeights(subtree.child()), pairing.to().cells().size()));
  }

  /** Makers call back into the caches, which {@code Cache.get} could deadlock on. */
  private static <K, V> V get(Cache<K, V> cache, K key, Supplier<V> maker) {
    V value = cache.getIfPresent(key);
    if (value == null) {
      value = maker.get();
      cache.put(key, value);
    }
    return value;
  }
}
