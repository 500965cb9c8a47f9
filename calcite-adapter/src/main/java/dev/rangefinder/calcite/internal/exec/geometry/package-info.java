/** Spatial predicates that answer as Calcite's do, on geometries prepared for repeated tests. */
@NullMarked
package dev.rangefinder.calcite.internal.exec.geometry;

import org.jspecify.annotations.NullMarked;
