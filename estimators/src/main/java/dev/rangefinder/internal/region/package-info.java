/** Algebra on regions: a normal form, and exact evaluation. */
@NullMarked
package dev.rangefinder.internal.region;

import org.jspecify.annotations.NullMarked;
