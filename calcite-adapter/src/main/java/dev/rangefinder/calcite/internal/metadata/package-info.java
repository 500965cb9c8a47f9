/** Answers Calcite's metadata queries from the lineages of plan nodes. */
@NullMarked
package dev.rangefinder.calcite.internal.metadata;

import org.jspecify.annotations.NullMarked;
