package dev.rangefinder.calcite.internal.metadata;

import com.google.common.collect.Multimap;
import java.lang.reflect.Method;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.metadata.Metadata;
import org.apache.calcite.rel.metadata.MetadataDef;
import org.apache.calcite.rel.metadata.MetadataHandler;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.rel.metadata.UnboundMetadata;
import org.jspecify.annotations.Nullable;

/** A provider that changes another's handlers. Calcite's deprecated ways of asking pass through. */
@SuppressWarnings("deprecation")
interface ForwardingProvider extends RelMetadataProvider {
  /** The provider whose handlers are changed. */
  RelMetadataProvider base();

  @Override
  default <M extends Metadata> @Nullable UnboundMetadata<M> apply(
      Class<? extends RelNode> node, Class<? extends M> metadata) {
    return base().apply(node, metadata);
  }

  @Override
  default <M extends Metadata> Multimap<Method, MetadataHandler<M>> handlers(MetadataDef<M> def) {
    return base().handlers(def);
  }

  /** A provider's handlers other than the plugin's. */
  record WithoutPlugin(RelMetadataProvider base) implements ForwardingProvider {
    @Override
    public List<MetadataHandler<?>> handlers(Class<? extends MetadataHandler<?>> type) {
      return base.handlers(type).stream().filter(handler -> !Handlers.isOurs(handler)).toList();
    }
  }

  /**
   * A host's provider in which the plugin's handlers take the place of its own, and fall back on
   * them. In a chain, each of the host's overloads for its own nodes would win over ours.
   */
  record WithPlugin(RelMetadataProvider base, Handlers plugin) implements ForwardingProvider {
    @Override
    public List<MetadataHandler<?>> handlers(Class<? extends MetadataHandler<?>> type) {
      return plugin
          .of(type)
          .<List<MetadataHandler<?>>>map(List::of)
          .orElseGet(() -> base.handlers(type));
    }
  }
}
