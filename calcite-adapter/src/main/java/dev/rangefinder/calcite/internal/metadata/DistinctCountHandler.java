package dev.rangefinder.calcite.internal.metadata;

import dev.rangefinder.calcite.internal.lineage.Lineages;
import java.util.Optional;
import java.util.function.Function;
import org.apache.calcite.plan.volcano.RelSubset;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Union;
import org.apache.calcite.rel.metadata.BuiltInMetadata.DistinctRowCount;
import org.apache.calcite.rel.metadata.MetadataDef;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Answers for distinct counts, with overloads for the reason that {@link RowCountHandler} gives.
 */
public final class DistinctCountHandler implements DistinctRowCount.Handler {
  private final Function<RelNode, Optional<Lineages>> lineages;
  private final Function<RelNode, StockHandlers> stock;

  DistinctCountHandler(
      Function<RelNode, Optional<Lineages>> lineages, Function<RelNode, StockHandlers> stock) {
    this.lineages = lineages;
    this.stock = stock;
  }

  @Override
  public MetadataDef<DistinctRowCount> getDef() {
    return DistinctRowCount.DEF;
  }

  @Override
  public @Nullable Double getDistinctRowCount(
      RelNode rel, RelMetadataQuery query, ImmutableBitSet key, @Nullable RexNode test) {
    Optional<Double> count =
        lineages.apply(rel).flatMap(known -> known.distinctCount(rel, query, key, test));
    return count.isPresent()
        ? count.get()
        : stock.apply(rel).distinctCount().getDistinctRowCount(rel, query, key, test);
  }

  public @Nullable Double getDistinctRowCount(
      RelSubset rel, RelMetadataQuery query, ImmutableBitSet key, @Nullable RexNode test) {
    return getDistinctRowCount((RelNode) rel, query, key, test);
  }

  public @Nullable Double getDistinctRowCount(
      TableScan rel, RelMetadataQuery query, ImmutableBitSet key, @Nullable RexNode test) {
    return getDistinctRowCount((RelNode) rel, query, key, test);
  }

  public @Nullable Double getDistinctRowCount(
      Filter rel, RelMetadataQuery query, ImmutableBitSet key, @Nullable RexNode test) {
    return getDistinctRowCount((RelNode) rel, query, key, test);
  }

  public @Nullable Double getDistinctRowCount(
      Project rel, RelMetadataQuery query, ImmutableBitSet key, @Nullable RexNode test) {
    return getDistinctRowCount((RelNode) rel, query, key, test);
  }

  public @Nullable Double getDistinctRowCount(
      Join rel, RelMetadataQuery query, ImmutableBitSet key, @Nullable RexNode test) {
    return getDistinctRowCount((RelNode) rel, query, key, test);
  }

  public @Nullable Double getDistinctRowCount(
      Aggregate rel, RelMetadataQuery query, ImmutableBitSet key, @Nullable RexNode test) {
    return getDistinctRowCount((RelNode) rel, query, key, test);
  }

  public @Nullable Double getDistinctRowCount(
      Sort rel, RelMetadataQuery query, ImmutableBitSet key, @Nullable RexNode test) {
    return getDistinctRowCount((RelNode) rel, query, key, test);
  }

  public @Nullable Double getDistinctRowCount(
      Union rel, RelMetadataQuery query, ImmutableBitSet key, @Nullable RexNode test) {
    return getDistinctRowCount((RelNode) rel, query, key, test);
  }
}
