/** Reads and prints Calcite's expressions, with no need of statistics. */
@NullMarked
package dev.rangefinder.calcite.internal.rex;

import org.jspecify.annotations.NullMarked;
