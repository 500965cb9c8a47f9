/**
 * Traces each node of a plan back to the analysed tables that its rows come from, and counts them.
 * A count then depends on the set of tables and conditions, not on their order in the plan, and no
 * condition is applied twice.
 */
@NullMarked
package dev.rangefinder.calcite.internal.lineage;

import org.jspecify.annotations.NullMarked;
