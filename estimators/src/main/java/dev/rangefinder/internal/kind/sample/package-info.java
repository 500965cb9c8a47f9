/** A uniform sample of rows. */
@NullMarked
package dev.rangefinder.internal.kind.sample;

import org.jspecify.annotations.NullMarked;
