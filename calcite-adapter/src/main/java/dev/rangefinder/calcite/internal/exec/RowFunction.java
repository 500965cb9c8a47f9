package dev.rangefinder.calcite.internal.exec;

import org.jspecify.annotations.Nullable;

/** An expression's value for a row. */
@FunctionalInterface
interface RowFunction {
  @Nullable Object apply(Object[] row);
}
