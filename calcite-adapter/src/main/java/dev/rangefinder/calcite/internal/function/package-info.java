/** The SQL functions that the plugin adds to Calcite's, or runs in their place. */
@NullMarked
package dev.rangefinder.calcite.internal.function;

import org.jspecify.annotations.NullMarked;
