/** A kind of synopsis as a third party would write it, against the public API alone. */
@NullMarked
package dev.rangefinder.examples.grid;

import org.jspecify.annotations.NullMarked;
