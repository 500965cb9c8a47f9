/** The size of any join of filtered tables, from their cells and histograms. */
@NullMarked
package dev.rangefinder.internal.join;

import org.jspecify.annotations.NullMarked;
