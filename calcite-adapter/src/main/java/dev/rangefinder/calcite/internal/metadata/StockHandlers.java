package dev.rangefinder.calcite.internal.metadata;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.rel.metadata.BuiltInMetadata;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.metadata.JaninoRelMetadataProvider;
import org.apache.calcite.rel.metadata.MetadataHandler;
import org.apache.calcite.rel.metadata.MetadataHandlerProvider;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.jspecify.annotations.Nullable;

/**
 * The handlers that a cluster would have without the plugin. Each is compiled when first used, and
 * kept, since a planner makes a new metadata query after every rule that fires.
 */
final class StockHandlers implements MetadataHandlerProvider {
  private static final StockHandlers DEFAULT = new StockHandlers(JaninoRelMetadataProvider.DEFAULT);

  private final MetadataHandlerProvider provider;
  private final Map<Class<?>, MetadataHandler<?>> placeholders = new ConcurrentHashMap<>();
  private final Map<Class<?>, MetadataHandler<?>> compiled = new ConcurrentHashMap<>();

  private StockHandlers(MetadataHandlerProvider provider) {
    this.provider = provider;
  }

  /** The handlers of a provider; null stands for Calcite's default. */
  static StockHandlers of(@Nullable RelMetadataProvider provider) {
    return provider == null || provider.equals(DefaultRelMetadataProvider.INSTANCE)
        ? DEFAULT
        : new StockHandlers(JaninoRelMetadataProvider.of(provider));
  }

  @Override
  public <H extends MetadataHandler<?>> H handler(Class<H> type) {
    MetadataHandler<?> handler = compiled.get(type);
    return type.cast(
        handler != null
            ? handler
            : placeholders.computeIfAbsent(type, t -> provider.handler(type)));
  }

  @Override
  public <H extends MetadataHandler<?>> H revise(Class<H> type) {
    return type.cast(compiled.computeIfAbsent(type, t -> provider.revise(type)));
  }

  BuiltInMetadata.RowCount.Handler rowCount() {
    return revise(BuiltInMetadata.RowCount.Handler.class);
  }

  BuiltInMetadata.Selectivity.Handler selectivity() {
    return revise(BuiltInMetadata.Selectivity.Handler.class);
  }

  BuiltInMetadata.DistinctRowCount.Handler distinctCount() {
    return revise(BuiltInMetadata.DistinctRowCount.Handler.class);
  }
}
