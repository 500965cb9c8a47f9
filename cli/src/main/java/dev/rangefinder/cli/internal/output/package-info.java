/** Writes results, plans and progress. */
@NullMarked
package dev.rangefinder.cli.internal.output;

import org.jspecify.annotations.NullMarked;
