/** The hash, spatial and loop joins, which share one way of holding and streaming rows. */
@NullMarked
package dev.rangefinder.calcite.internal.exec.join;

import org.jspecify.annotations.NullMarked;
