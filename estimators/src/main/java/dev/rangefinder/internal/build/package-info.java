/** Builds a table's statistics in two passes, wherever those passes run. */
@NullMarked
package dev.rangefinder.internal.build;

import org.jspecify.annotations.NullMarked;
