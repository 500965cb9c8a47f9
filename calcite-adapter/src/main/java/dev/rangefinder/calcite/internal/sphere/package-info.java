/** Distances on the globe, between shapes whose edges are arcs of great circles. */
@NullMarked
package dev.rangefinder.calcite.internal.sphere;

import org.jspecify.annotations.NullMarked;
