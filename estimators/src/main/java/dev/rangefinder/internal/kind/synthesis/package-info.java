/** Point synthesis: a small sample, from which the rows that it leaves out are made up. */
@NullMarked
package dev.rangefinder.internal.kind.synthesis;

import org.jspecify.annotations.NullMarked;
