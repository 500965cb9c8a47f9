/** The first pass over a table: counts, extents and a bounded sample. */
@NullMarked
package dev.rangefinder.internal.survey;

import org.jspecify.annotations.NullMarked;
