/** Reads Calcite's expressions as conditions on the columns of analysed tables. */
@NullMarked
package dev.rangefinder.calcite.internal.predicate;

import org.jspecify.annotations.NullMarked;
