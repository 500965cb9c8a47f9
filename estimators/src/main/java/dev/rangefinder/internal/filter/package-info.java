/**
 * Estimates a filter on one table from all that its statistics hold: the synopses answer its
 * region, and its other conditions are run on the histograms, the cells or the row sample.
 */
@NullMarked
package dev.rangefinder.internal.filter;

import org.jspecify.annotations.NullMarked;
