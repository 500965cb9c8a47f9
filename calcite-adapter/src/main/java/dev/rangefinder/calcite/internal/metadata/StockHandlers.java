package dev.rangefinder.calcite.internal.metadata;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import java.util.List;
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
  private static final StockHandlers DEFAULT =
      new StockHandlers(DefaultRelMetadataProvider.INSTANCE);

  /**
   * Calcite's initial handlers, which only throw to ask for {@link #revise}, and so can be shared.
   */
  private static final Map<Class<?>, MetadataHandler<?>> PLACEHOLDERS = new ConcurrentHashMap<>();

  /**
   * Calcite compiles anew for each provider object, and {@code Frameworks} wraps the provider anew
   * for each statement. So compiled handlers are cached by a provider's contents. The size only
   * stops a leak.
   */
  private static final Cache<HandlerKey, MetadataHandler<?>> COMPILED_BY_CONTENTS =
      CacheBuilder.newBuilder().maximumSize(256).build();

  /** Chained handlers look for their cluster's stock handlers at each question. */
  private static final LoadingCache<RelMetadataProvider, StockHandlers> BY_PROVIDER =
      CacheBuilder.newBuilder().weakKeys().weakValues().build(CacheLoader.from(StockHandlers::new));

  private record HandlerKey(Class<?> type, List<MetadataHandler<?>> handlers) {}

  private final RelMetadataProvider provider;
  private final Map<Class<?>, MetadataHandler<?>> compiled = new ConcurrentHashMap<>();

  private StockHandlers(RelMetadataProvider provider) {
    this.provider = new ForwardingProvider.WithoutPlugin(provider);
  }

  /** The handlers of a provider; null stands for Calcite's default. */
  static StockHandlers of(@Nullable RelMetadataProvider provider) {
    return provider == null || provider.equals(DefaultRelMetadataProvider.INSTANCE)
        ? DEFAULT
        : BY_PROVIDER.getUnchecked(provider);
  }

  @Override
  public <H extends MetadataHandler<?>> H handler(Class<H> type) {
    MetadataHandler<?> handler = compiled.get(type);
    return type.cast(
        handler != null
            ? handler
            : PLACEHOLDERS.computeIfAbsent(
                type, t -> JaninoRelMetadataProvider.DEFAULT.handler(type)));
  }

  @Override
  public <H extends MetadataHandler<?>> H revise(Class<H> type) {
    return type.cast(compiled.computeIfAbsent(type, t -> compile(type)));
  }

  private <H extends MetadataHandler<?>> MetadataHandler<?> compile(Class<H> type) {
    HandlerKey key = new HandlerKey(type, provider.handlers(type));
    MetadataHandler<?> handler = COMPILED_BY_CONTENTS.getIfPresent(key);
    if (handler == null) {
      handler = JaninoRelMetadataProvider.of(provider).revise(type);
      COMPILED_BY_CONTENTS.put(key, handler);
    }
    return handler;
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
