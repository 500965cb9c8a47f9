/** What Rangefinder needs to know of a table: its columns, its places and its rows. */
@NullMarked
package dev.rangefinder.table;

import org.jspecify.annotations.NullMarked;
