/** The plugin's entry point, {@link dev.rangefinder.calcite.Rangefinder}. */
@NullMarked
package dev.rangefinder.calcite;

import org.jspecify.annotations.NullMarked;
