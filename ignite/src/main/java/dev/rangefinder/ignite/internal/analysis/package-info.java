/** Reads a table on the nodes that hold it. */
@NullMarked
package dev.rangefinder.ignite.internal.analysis;

import org.jspecify.annotations.NullMarked;
