/** Finds the names and types of columns from what a file holds. */
@NullMarked
package dev.rangefinder.files.internal.column;

import org.jspecify.annotations.NullMarked;
