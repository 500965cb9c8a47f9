/** The index that serves every join on shapes, distances and ranges. */
@NullMarked
package dev.rangefinder.calcite.internal.exec.index;

import org.jspecify.annotations.NullMarked;
