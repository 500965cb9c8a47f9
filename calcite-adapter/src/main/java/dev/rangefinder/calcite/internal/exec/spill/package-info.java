/** Keeps rows within a limit on memory, and puts the rest in a temporary file. */
@NullMarked
package dev.rangefinder.calcite.internal.exec.spill;

import org.jspecify.annotations.NullMarked;
