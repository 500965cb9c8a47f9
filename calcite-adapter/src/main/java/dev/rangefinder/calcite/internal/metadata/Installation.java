package dev.rangefinder.calcite.internal.metadata;

import dev.rangefinder.calcite.internal.lineage.Lineages;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.metadata.MetadataHandler;
import org.apache.calcite.rel.metadata.MetadataHandlerProvider;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;

/**
 * The plugin on one cluster. It supplies the cluster's metadata queries, so it survives programs
 * that put Calcite's default provider back, and needs no thread-local.
 */
public final class Installation implements Supplier<RelMetadataQuery>, MetadataHandlerProvider {
  private final Lineages lineages;
  private final StockHandlers stock;
  private final Handlers handlers;

  private Installation(Lineages lineages, StockHandlers stock) {
    this.lineages = lineages;
    this.stock = stock;
    this.handlers = new Handlers(rel -> Optional.of(lineages), rel -> stock);
  }

  /** Puts estimates from lineages in front of a cluster's present provider. */
  public static void install(RelOptCluster cluster, Lineages lineages) {
    lineagesOf(cluster).ifPresent(lineages::addViewsOf);
    StockHandlers stock = StockHandlers.of(cluster.getMetadataProvider());
    cluster.setMetadataQuerySupplier(new Installation(lineages, stock));
    cluster.invalidateMetadataQuery();
  }

  /** Plans with the estimates that the cluster would have without the plugin. */
  public static RelNode withoutEstimates(RelOptCluster cluster, Supplier<RelNode> planning) {
    Supplier<RelMetadataQuery> installed = cluster.getMetadataQuerySupplier();
    if (installed instanceof Installation installation) {
      cluster.setMetadataQuerySupplier(() -> new RelMetadataQuery(installation.stock));
      cluster.invalidateMetadataQuery();
    }
    try {
      return planning.get();
    } finally {
      cluster.setMetadataQuerySupplier(installed);
      cluster.invalidateMetadataQuery();
    }
  }

  /** The lineages of a cluster on which the plugin is installed. */
  public static Optional<Lineages> lineagesOf(RelOptCluster cluster) {
    return cluster.getMetadataQuerySupplier() instanceof Installation installation
        ? Optional.of(installation.lineages)
        : HostedClusters.lineagesOf(cluster);
  }

  /** Returns the handlers alone, for an engine that chains providers itself. */
  public static RelMetadataProvider provider(Function<RelNode, Lineages> lineages) {
    return new Handlers(
            lineages.andThen(Optional::of),
            rel -> StockHandlers.of(rel.getCluster().getMetadataProvider()))
        .provider();
  }

  @Override
  public RelMetadataQuery get() {
    return new RelMetadataQuery(this);
  }

  @Override
  public <H extends MetadataHandler<?>> H handler(Class<H> type) {
    return handlers.of(type).orElseGet(() -> stock.handler(type));
  }

  @Override
  public <H extends MetadataHandler<?>> H revise(Class<H> type) {
    return stock.revise(type);
  }
}
