/** Decides what of a query a database runs, given the plan that Calcite alone would use. */
@NullMarked
package dev.rangefinder.calcite.internal.database;

import org.jspecify.annotations.NullMarked;
