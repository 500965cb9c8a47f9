/** Puts the estimates into the planner of Ignite's Calcite engine. */
@NullMarked
package dev.rangefinder.ignite.internal.planner;

import org.jspecify.annotations.NullMarked;
