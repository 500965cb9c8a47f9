package dev.rangefinder.calcite.internal.expression;

import dev.rangefinder.internal.filter.RowExpression;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What an operator does to its operands' values: Longs for whole numbers, times and intervals,
 * Doubles for other numbers, Booleans, Strings, geometries and flags.
 */
interface Operation {
  /** The value of an operation that threw. It spreads as NULL does, but is not NULL. */
  enum Fault {
    FAULT
  }

  /** Returns the result, or throws. No operand is NULL or a fault, unless this {@link Lenient}. */
  @Nullable Object apply(Operands operands);

  /** As {@link RowExpression#marginIn}, for operands that are neither NULL nor faults. */
  default double margin(Operands operands) {
    return Double.NaN;
  }

  /** An operation that deals with NULLs and faults itself. */
  interface Lenient extends Operation {}

  /** A condition that has a margin. */
  record WithMargin(Operation condition, ToDoubleFunction<Operands> distance) implements Operation {
    @Override
    public @Nullable Object apply(Operands operands) {
      return condition.apply(operands);
    }

    @Override
    public double margin(Operands operands) {
      return distance.applyAsDouble(operands);
    }
  }
}
