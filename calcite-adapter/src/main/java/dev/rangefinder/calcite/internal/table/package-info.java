/** Reads Calcite's tables and views as rows that can be analysed. */
@NullMarked
package dev.rangefinder.calcite.internal.table;

import org.jspecify.annotations.NullMarked;
