/** Weighted cells, the form in which every spatial synopsis answers shapes and joins. */
@NullMarked
package dev.rangefinder.internal.toolkit.cell;

import org.jspecify.annotations.NullMarked;
