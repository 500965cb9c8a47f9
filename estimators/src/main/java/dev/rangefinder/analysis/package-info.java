/** Collects a table's statistics. */
@NullMarked
package dev.rangefinder.analysis;

import org.jspecify.annotations.NullMarked;
