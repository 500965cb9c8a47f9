package dev.rangefinder.calcite.internal.metadata;

import dev.rangefinder.calcite.internal.lineage.Lineages;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.calcite.plan.volcano.RelSubset;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Union;
import org.apache.calcite.rel.metadata.BuiltInMetadata.RowCount;
import org.apache.calcite.rel.metadata.MetadataDef;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.jspecify.annotations.Nullable;

/**
 * Answers for row counts. Calcite dispatches to the most specific node class of any handler, so
 * there is an overload for each built-in one that is to be replaced.
 */
public final class RowCountHandler implements RowCount.Handler {
  private final Function<RelNode, Lineages> lineages;
  private final Supplier<RowCount.Handler> stock;

  RowCountHandler(Function<RelNode, Lineages> lineages, Supplier<RowCount.Handler> stock) {
    this.lineages = lineages;
    this.stock = stock;
  }

  @Override
  public MetadataDef<RowCount> getDef() {
    return RowCount.DEF;
  }

  @Override
  public @Nullable Double getRowCount(RelNode rel, RelMetadataQuery query) {
    Double rows = lineages.apply(rel).rowCount(rel, query);
    return rows != null ? rows : stock.get().getRowCount(rel, query);
  }

  public @Nullable Double getRowCount(RelSubset rel, RelMetadataQuery query) {
    return getRowCount((RelNode) rel, query);
  }

  public @Nullable Double getRowCount(TableScan rel, RelMetadataQuery query) {
    return getRowCount((RelNode) rel, query);
  }

  public @Nullable Double getRowCount(Filter rel, RelMetadataQuery query) {
    return getRowCount((RelNode) rel, query);
  }

  public @Nullable Double getRowCount(Calc rel, RelMetadataQuery query) {
    return getRowCount((RelNode) rel, query);
  }

  public @Nullable Double getRowCount(Join rel, RelMetadataQuery query) {
    return getRowCount((RelNode) rel, query);
  }

  public @Nullable Double getRowCount(Aggregate rel, RelMetadataQuery query) {
    return getRowCount((RelNode) rel, query);
  }

  public @Nullable Double getRowCount(Union rel, RelMetadataQuery query) {
    return getRowCount((RelNode) rel, query);
  }
}
