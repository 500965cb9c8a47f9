/**
 * The default synopsis, which is one model for tables with a place and another for those without.
 */
@NullMarked
package dev.rangefinder.internal.kind.clusters;

import org.jspecify.annotations.NullMarked;
