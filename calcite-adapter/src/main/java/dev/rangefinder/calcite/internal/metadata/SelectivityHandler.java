package dev.rangefinder.calcite.internal.metadata;

import dev.rangefinder.calcite.internal.exec.EnumerableGuardedFilter;
import dev.rangefinder.calcite.internal.lineage.Lineages;
import java.util.Optional;
import java.util.function.Function;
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
  private final Function<RelNode, Optional<Lineages>> lineages;
  private final Function<RelNode, StockHandlers> stock;

  SelectivityHandler(
      Function<RelNode, Optional<Lineages>> lineages, Function<RelNode, StockHandlers> stock) {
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
    if (wouldFilterTwice(rel, test)) {
      return 1.0;
    }
    Optional<Double> share =
        test == null
            ? Optional.empty()
            : lineages.apply(rel).flatMap(known -> known.selectivity(rel, query, test));
    return share.isPresent()
        ? share.get()
        : stock.apply(rel).selectivity().getSelectivity(rel, query, test);
  }

  /**
   * Asked about no condition, Calcite answers for a filter's own, and so applies that again to a
   * calculation above. Its own filters merge with such a calculation, but ours stay apart.
   */
  static boolean wouldFilterTwice(RelNode rel, @Nullable RexNode test) {
    return test == null && rel instanceof EnumerableGuardedFilter;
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
