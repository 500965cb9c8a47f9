/** Estimates a tree of joins on keys from linked row samples. */
@NullMarked
package dev.rangefinder.internal.join.key;

import org.jspecify.annotations.NullMarked;
