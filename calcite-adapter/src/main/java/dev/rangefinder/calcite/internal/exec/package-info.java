/** The guarded filter, the buffer, and the steps that put our operators into a plan. */
@NullMarked
package dev.rangefinder.calcite.internal.exec;

import org.jspecify.annotations.NullMarked;
