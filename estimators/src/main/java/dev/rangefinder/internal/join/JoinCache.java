package dev.rangefinder.internal.join;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.rangefinder.internal.cell.Cells;
import dev.rangefinder.internal.region.Regions;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.Estimate;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The parts from which join sizes are put together. A planner asks for every subset of a query's
 * tables, and these share almost all of them. Thread-safe, and bounded in bytes.
 */
final class JoinCache {
  private final Cache<Link, MatchMatrix> matrices =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .maximumWeight(48 << 20)
          .weigher((Link link, MatchMatrix matrix) -> matrix.weight())
          .softValues()
          .build();

  /** Keyed by a site or a branch. */
  private final Cache<Object, double[]> vectors =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .maximumWeight(16 << 20)
          .weigher((Object key, double[] vector) -> 4096 + Double.BYTES * vector.length)
          .softValues()
          .build();

  private final Cache<JoinGraph.Input, Optional<Estimate>> inputs =
      CacheBuilder.newBuilder().maximumSize(256).softValues().build();
  private final Cache<Object, Double> numbers =
      CacheBuilder.newBuilder().maximumSize(1024).softValues().build();

  /** The rows that pass an input's filter. */
  Optional<Estimate> rows(JoinGraph.Input input) {
    return get(inputs, input, () -> input.statistics().estimate(input.filter()));
  }

  double number(Object key, Supplier<Double> maker) {
    return get(numbers, key, maker);
  }

  MatchMatrix matrix(Link link) {
    return get(
        matrices,
        link,
        () -> link.isCanonical() ? MatchMatrix.of(link) : matrix(link.reversed()).transposed());
  }

  /** The share of a site's filtered rows that lies in each of its cells. */
  double[] weights(Site site) {
    return get(vectors, site, () -> computeWeights(site));
  }

  private double[] computeWeights(Site site) {
    TableSummary table = site.table();
    Cells cells = table.cells(site.place()).orElseThrow();
    double[] weights = table.cellShares(site.place(), site.filter()).orElseThrow();
    double sum = 0;
    for (int cell = 0; cell < weights.length; cell++) {
      weights[cell] *= cells.rows(cell);
      sum += weights[cell];
    }
    double scale = sum == 0 ? 0 : locatedShare(site, cells) / sum;
    for (int cell = 0; cell < weights.length; cell++) {
      weights[cell] *= scale;
    }
    return weights;
  }

  /** Rows that are NULL or EMPTY at a place join nothing. */
  private double locatedShare(Site site, Cells cells) {
    TableSummary table = site.table();
    if (cells.totalRows() > table.frame().countedRows() - 0.5) {
      return 1;
    }
    double all = rows(new JoinGraph.Input(table, site.filter())).orElseThrow().rows();
    double located =
        table
            .estimate(Region.and(site.filter(), Regions.anywhere(site.place())))
            .orElseThrow()
            .rows();
    return all == 0 ? 0 : Math.min(1, located / all);
  }

  /**
   * For each cell of a subtree's root, its weight times the chance that a row of it joins rows
   * drawn from all below.
   */
  double[] beliefs(Subtree tree) {
    double[] beliefs = weights(tree.site()).clone();
    for (Subtree.Branch branch : tree.branches()) {
      double[] message = message(branch);
      for (int cell = 0; cell < beliefs.length; cell++) {
        beliefs[cell] *= message[cell];
      }
    }
    return beliefs;
  }

  private double[] message(Subtree.Branch branch) {
    Link link = branch.link();
    return get(
        vectors,
        branch,
        () -> matrix(link).spread(beliefs(branch.child()), link.to().cells().size()));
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
