package dev.rangefinder.internal.kind.clusters.values;

/** A division of one column's values into those below a slot and the rest. */
record ColumnCut(int column, int slot) {}
