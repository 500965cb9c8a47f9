package dev.rangefinder.calcite.internal.metadata;

import dev.rangefinder.calcite.internal.lineage.Lineages;
import java.util.Optional;
import java.util.function.Function;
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
 * Answers Calcite's question for a node's row count, or else passes it to the stock handler.
 *
 * <p>The overloads matter only where an engine chains providers. Calcite then picks the method with
 * the most specific class of node among all handlers, so each of its own overloads would win over
 * our one for {@link RelNode}.
 */
public final class RowCountHandler implements RowCount.Handler {
  private final Function<RelNode, Optional<Lineages>> lineages;
  private final Function<RelNode, StockHandlers> stock;

  RowCountHandler(
      Function<RelNode, Optional<Lineages>> lineages, Function<RelNode, StockHandlers> stock) {
    this.lineages = lineages;
    this.stock = stock;
  }

  @Override
  public MetadataDef<RowCount> getDef() {
    return RowCount.DEF;
  }

  @Override
  public @Nullable Double getRowCount(RelNode rel, RelMetadataQuery query) {
    Optional<Double> rows = lineages.apply(rel).flatMap(known -> known.rowCount(rel, query));
    return rows.isPresent() ? rows.get() : stock.apply(rel).rowCount().getRowCount(rel, query);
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
