/**
 * Clusters of rows by place: a tree of cells, outlines of large shapes, and a sample of the other
 * columns.
 */
@NullMarked
package dev.rangefinder.internal.kind.clusters.place;

import org.jspecify.annotations.NullMarked;
