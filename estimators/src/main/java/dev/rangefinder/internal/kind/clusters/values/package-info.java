/**
 * The {@code clusters} synopsis of columns without a place: as many rows on as fine a grid as the
 * budget can store.
 */
@NullMarked
package dev.rangefinder.internal.kind.clusters.values;

import org.jspecify.annotations.NullMarked;
