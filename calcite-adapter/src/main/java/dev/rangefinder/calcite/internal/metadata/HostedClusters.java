package dev.rangefinder.calcite.internal.metadata;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import com.google.common.collect.MapMaker;
import dev.rangefinder.calcite.internal.lineage.Lineages;
import java.util.Map;
import java.util.Optional;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.metadata.RelMetadataProvider;

/**
 * The plugin on the clusters of engines that make their own metadata queries.
 *
 * <p>Calcite compiles handlers for each provider object, and keeps a thread's last provider for the
 * next cluster. So all instances of the plugin share one provider for each of a host's, and it
 * answers only for clusters on which a statement was begun.
 */
public final class HostedClusters {
  /** An engine has one provider or a few. The size only stops a leak. */
  private static final int MOST_PROVIDERS = 64;

  private static final Map<RelOptCluster, Lineages> LINEAGES = new MapMaker().weakKeys().makeMap();
  private static final LoadingCache<RelMetadataProvider, RelMetadataProvider> PROVIDERS =
      CacheBuilder.newBuilder()
          .maximumSize(MOST_PROVIDERS)
          .build(CacheLoader.from(HostedClusters::withPlugin));

  private HostedClusters() {}

  /** Gives a cluster new lineages, and returns the provider that answers from them. */
  public static RelMetadataProvider begin(
      RelOptCluster cluster, Lineages lineages, RelMetadataProvider own) {
    LINEAGES.put(cluster, lineages);
    cluster.invalidateMetadataQuery();
    return own instanceof ForwardingProvider.WithPlugin ? own : PROVIDERS.getUnchecked(own);
  }

  static Optional<Lineages> lineagesOf(RelOptCluster cluster) {
    return Optional.ofNullable(LINEAGES.get(cluster));
  }

  private static RelMetadataProvider withPlugin(RelMetadataProvider own) {
    StockHandlers stock = StockHandlers.of(own);
    return new ForwardingProvider.WithPlugin(
        own, new Handlers(rel -> lineagesOf(rel.getCluster()), rel -> stock));
  }
}
