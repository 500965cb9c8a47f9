/** A table's statistics, as the planner and the catalog see them. */
@NullMarked
package dev.rangefinder.statistics;

import org.jspecify.annotations.NullMarked;
