/** Measures kinds of synopsis on generated queries, against exact counts. */
@NullMarked
package dev.rangefinder.cli.internal.accuracy;

import org.jspecify.annotations.NullMarked;
