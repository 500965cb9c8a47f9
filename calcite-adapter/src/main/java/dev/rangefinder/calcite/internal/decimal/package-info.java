/** Decimals with any number of digits, which PostgreSQL has and Calcite lacks. */
@NullMarked
package dev.rangefinder.calcite.internal.decimal;

import org.jspecify.annotations.NullMarked;
