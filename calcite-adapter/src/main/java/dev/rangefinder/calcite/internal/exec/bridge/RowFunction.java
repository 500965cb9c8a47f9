package dev.rangefinder.calcite.internal.exec.bridge;

import org.jspecify.annotations.Nullable;

/** An expression's value for a row. */
@FunctionalInterface
public interface RowFunction {
  @Nullable Object apply(Object[] row);
}
