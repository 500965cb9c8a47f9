/** An open file, its options and its faults. */
@NullMarked
package dev.rangefinder.files.table;

import org.jspecify.annotations.NullMarked;
