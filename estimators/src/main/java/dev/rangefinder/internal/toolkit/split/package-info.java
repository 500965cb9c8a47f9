/** A grid that is cut in two again and again: the MinSkew algorithm, and the tree of its cuts. */
@NullMarked
package dev.rangefinder.internal.toolkit.split;

import org.jspecify.annotations.NullMarked;
