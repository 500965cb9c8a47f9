/** Euler++ by itself, for programs that count boxes and need no table or planner. */
@NullMarked
package dev.rangefinder.euler;

import org.jspecify.annotations.NullMarked;
