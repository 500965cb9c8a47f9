/** Reads the values in Calcite's expressions as terms over the columns of analysed tables. */
@NullMarked
package dev.rangefinder.calcite.internal.term;

import org.jspecify.annotations.NullMarked;
