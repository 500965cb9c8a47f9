/** The rows that statistics store: the row sample, its links to other tables, and their bytes. */
@NullMarked
package dev.rangefinder.internal.rows;

import org.jspecify.annotations.NullMarked;
