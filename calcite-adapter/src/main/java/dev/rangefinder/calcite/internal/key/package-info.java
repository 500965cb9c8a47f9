/** Reads a join's conditions as the keys by which an index can find its pairs. */
@NullMarked
package dev.rangefinder.calcite.internal.key;

import org.jspecify.annotations.NullMarked;
