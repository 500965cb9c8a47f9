/** Connects operators written in plain Java to the code that Calcite generates. */
@NullMarked
package dev.rangefinder.calcite.internal.exec.bridge;

import org.jspecify.annotations.NullMarked;
