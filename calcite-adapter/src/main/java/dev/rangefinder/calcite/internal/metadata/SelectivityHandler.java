package dev.rangefinder.calcite.internal.metadata;

import dev.rangefinder.calcite.internal.lineage.Lineages;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Union;
import org.apache.calcite.rel.metadata.BuiltInMetadata.Selectivity;
import org.apache.calcite.rel.metadata.MetadataDef;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/** Answers for selectivities, with overloads for the reason that {@link RowCountHandler} gives. */
public final class SelectivityHandler implements Selectivity.Handler {
  private final Function<RelNode, Lineages> lineages;
  private final Supplier<Selectivity.Handler> stock;

  SelectivityHandler(Function<RelNode, Lineages> lineages, Supplier<Selectivity.Handler> stock) {
    this.lineages = lineages;
    this.stock = stock;
  }

  @Override
  public MetadataDef<Selectivity> getDef() {
    return Selectivity.DEF;
  }

  @Override
  public @Nullable Double getSelectivity(
      RelNode rel, RelMetadataQuery query, @Nullable RexNode test) {
    Double share = test == null ? null : lineages.apply(rel).selectivity(rel, query, test);
    return share != null ? share : stock.get().getSelectivity(rel, query, test);
  }

  public @Nullable Double getSelectivity(
      TableScan rel, RelMetadataQuery query, @Nullable RexNode test) {
    return getSelectivity((RelNode) rel, query, test);
  }

  public @Nullable Double getSelectivity(
      Filter rel, RelMetadataQuery query, @Nullable RexNode test) {
    return getSelectivity((RelNode) rel, query, test);
  }

  public @Nullable Double getSelectivity(Calc rel, RelMetadataQuery query, @Nullable RexNode test) {
    return getSelectivity((RelNode) rel, query, test);
  }

  public @Nullable Double getSelectivity(
      Project rel, RelMetadataQuery query, @Nullable RexNode test) {
    return getSelectivity((RelNode) rel, query, test);
  }

  public @Nullable Double getSelectivity(Join rel, RelMetadataQuery query, @Nullable RexNode test) {
    return getSelectivity((RelNode) rel, query, test);
  }

  public @Nullable Double getSelectivity(
      Aggregate rel, RelMetadataQuery query, @Nullable RexNode test) {
    return getSelectivity((RelNode) rel, query, test);
  }

  public @Nullable Double getSelectivity(Sort rel, RelMetadataQuery query, @Nullable RexNode test) {
    return getSelectivity((RelNode) rel, query, test);
  }

  public @Nullable Double getSelectivity(
      Union rel, RelMetadataQuery query, @Nullable RexNode test) {
    return getSelectivity((RelNode) rel, query, test);
  }
}
