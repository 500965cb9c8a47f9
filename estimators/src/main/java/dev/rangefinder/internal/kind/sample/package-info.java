/** Samples of rows, and the estimates that any set of equally weighted points gives. */
@NullMarked
package dev.rangefinder.internal.kind.sample;

import org.jspecify.annotations.NullMarked;
