/**
 * A plan with its estimates, as {@link dev.rangefinder.calcite.Rangefinder#explain} describes it.
 * Only the plugin implements these interfaces, and later releases may add methods to them.
 */
@NullMarked
package dev.rangefinder.calcite.explain;

import org.jspecify.annotations.NullMarked;
