/** Algebra on regions: a normal form, and exact evaluation. */
@NullMarked
package dev.rangefinder.internal.toolkit.region;

import org.jspecify.annotations.NullMarked;
