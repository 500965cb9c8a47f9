/** The geometry that kinds share when they see rows as points and regions as boxes. */
@NullMarked
package dev.rangefinder.internal.toolkit.space;

import org.jspecify.annotations.NullMarked;
