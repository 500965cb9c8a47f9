package dev.rangefinder.calcite.internal.plan;

import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;

/** A finished Enumerable plan as a leaf of a logical one, so that no rewrite reaches into it. */
public final class PlannedInput extends AbstractRelNode implements EnumerableRel, StandIn {
  private final RelNode plan;

  /** Hides a plan. */
  public PlannedInput(RelNode plan) {
    super(plan.getCluster(), plan.getCluster().traitSetOf(EnumerableConvention.INSTANCE));
    this.plan = plan;
    this.rowType = plan.getRowType();
  }

  @Override
  public RelNode standsFor() {
    return plan;
  }

  @Override
  public double estimateRowCount(RelMetadataQuery mq) {
    return mq.getRowCount(plan);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("plan", plan.getId());
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    return ((EnumerableRel) plan).implement(implementor, prefer);
  }
}
