package dev.rangefinder.calcite.internal.exec.index;

import dev.rangefinder.calcite.internal.exec.bridge.RowFunction;
import dev.rangefinder.calcite.internal.key.Reach;
import org.jspecify.annotations.Nullable;

/**
 * Reads one input's part of a key from its rows.
 *
 * @param bound null if the other input has the bound
 * @param isFirst whether the operand is the key's first
 */
public record KeyReader(RowFunction operand, @Nullable RowFunction bound, boolean isFirst) {
  /** A row's part of the reach; NaN if the bound is NULL, so that it has no partner. */
  double reach(Object[] row, Reach reach) {
    if (bound == null) {
      return 0;
    }
    return bound.apply(row) instanceof Number number ? reach.of(number.doubleValue()) : Double.NaN;
  }
}
