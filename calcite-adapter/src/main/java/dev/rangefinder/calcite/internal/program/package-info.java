/** The steps that take a logical plan to one that runs, and the programs made of them. */
@NullMarked
package dev.rangefinder.calcite.internal.program;

import org.jspecify.annotations.NullMarked;
