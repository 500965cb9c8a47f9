package dev.rangefinder.calcite.internal.metadata;

import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.metadata.JaninoRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/** Gives Calcite's own guesses for a plan that may have our operators. */
public final class StockQuery extends RelMetadataQuery {
  /** Starts with nothing cached. */
  public StockQuery() {
    super(JaninoRelMetadataProvider.DEFAULT);
  }

  @Override
  public @Nullable Double getSelectivity(RelNode rel, @Nullable RexNode test) {
    if (SelectivityHandler.wouldFilterTwice(rel, test)) {
      return 1.0;
    }
    return super.getSelectivity(rel, test);
  }
}
