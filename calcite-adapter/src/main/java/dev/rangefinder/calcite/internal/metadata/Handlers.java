package dev.rangefinder.calcite.internal.metadata;

import dev.rangefinder.calcite.internal.lineage.Lineages;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.metadata.BuiltInMetadata;
import org.apache.calcite.rel.metadata.ChainedRelMetadataProvider;
import org.apache.calcite.rel.metadata.MetadataHandler;
import org.apache.calcite.rel.metadata.ReflectiveRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataProvider;

/** The plugin's three handlers. */
record Handlers(
    RowCountHandler rowCount, SelectivityHandler selectivity, DistinctCountHandler distinctCount) {

  /** Answers from a node's lineages if it has any, and else from its stock handlers. */
  Handlers(Function<RelNode, Optional<Lineages>> lineages, Function<RelNode, StockHandlers> stock) {
    this(
        new RowCountHandler(lineages, stock),
        new SelectivityHandler(lineages, stock),
        new DistinctCountHandler(lineages, stock));
  }

  static boolean isOurs(MetadataHandler<?> handler) {
    return handler instanceof RowCountHandler
        || handler instanceof SelectivityHandler
        || handler instanceof DistinctCountHandler;
  }

  /** The one of them that has a type, if any. */
  <H extends MetadataHandler<?>> Optional<H> of(Class<H> type) {
    if (type.isInstance(rowCount)) {
      return Optional.of(type.cast(rowCount));
    } else if (type.isInstance(selectivity)) {
      return Optional.of(type.cast(selectivity));
    }
    return type.isInstance(distinctCount)
        ? Optional.of(type.cast(distinctCount))
        : Optional.empty();
  }

  /** A provider of these alone. */
  RelMetadataProvider provider() {
    return ChainedRelMetadataProvider.of(
        List.of(
            ReflectiveRelMetadataProvider.reflectiveSource(
                rowCount, BuiltInMetadata.RowCount.Handler.class),
            ReflectiveRelMetadataProvider.reflectiveSource(
                selectivity, BuiltInMetadata.Selectivity.Handler.class),
            ReflectiveRelMetadataProvider.reflectiveSource(
                distinctCount, BuiltInMetadata.DistinctRowCount.Handler.class)));
  }
}
