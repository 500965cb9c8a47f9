package dev.rangefinder.calcite.internal.plan;

import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.sql2rel.RelFieldTrimmer;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.util.ImmutableBitSet;

/** Calcite's removal of unused fields, which also picks those of a {@link PlannedInput}. */
public final class Trimmer extends RelFieldTrimmer {
  private final RelBuilder builder;

  private Trimmer(RelBuilder builder) {
    super(null, builder);
    this.builder = builder;
  }

  /** Returns a plan with the same fields, in which no node has more than it needs. */
  public static RelNode trimAll(RelNode plan) {
    return new Trimmer(RelFactories.LOGICAL_BUILDER.create(plan.getCluster(), null)).trim(plan);
  }

  /** Calcite calls this by reflection. */
  public TrimResult trimFields(
      PlannedInput input, ImmutableBitSet used, Set<RelDataTypeField> extraFields) {
    int width = input.getRowType().getFieldCount();
    if (used.isEmpty()) {
      return dummyProject(width, input);
    }
    builder.push(input).project(builder.fields(used));
    return result(builder.build(), createMapping(used, width));
  }
}
