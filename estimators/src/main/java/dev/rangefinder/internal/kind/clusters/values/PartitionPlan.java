package dev.rangefinder.internal.kind.clusters.values;

import java.util.List;

/** A sample and its cuts, best first, from which partitions of any thinning are written. */
record PartitionPlan(
    SlotSample sample,
    ColumnDependence dependence,
    List<ColumnPriority> priorities,
    List<ColumnCut> cuts) {}
