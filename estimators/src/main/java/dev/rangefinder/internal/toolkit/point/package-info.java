/** The estimates that any set of equally weighted points gives. */
@NullMarked
package dev.rangefinder.internal.toolkit.point;

import org.jspecify.annotations.NullMarked;
