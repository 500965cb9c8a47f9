/** The built-in kinds of synopsis, a package for each. */
@NullMarked
package dev.rangefinder.internal.kind;

import org.jspecify.annotations.NullMarked;
