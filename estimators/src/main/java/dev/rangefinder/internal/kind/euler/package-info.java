/** Euler++ and its baseline, the plain Euler histogram: grids that count boxes. */
@NullMarked
package dev.rangefinder.internal.kind.euler;

import org.jspecify.annotations.NullMarked;
