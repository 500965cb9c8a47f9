package dev.rangefinder.calcite.internal.plan;

import org.apache.calcite.rel.metadata.RelMetadataQuery;

/** A join that leaves out pairs for which the operator above it has no use. */
public interface PrunedJoin {
  /** About how many rows it gives, unless its condition leaves fewer. */
  double mostRows(RelMetadataQuery mq);
}
