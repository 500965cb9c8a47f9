package dev.rangefinder.calcite.internal.expression;

import dev.rangefinder.calcite.internal.rex.Constants;
import dev.rangefinder.calcite.internal.table.Columns;
import dev.rangefinder.internal.filter.RowExpression;
import dev.rangefinder.internal.filter.TableColumn;
import java.math.BigDecimal;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.rel.type.RelDataType;
import org.jspecify.annotations.Nullable;

/** A constant. */
record Literal(@Nullable Object value) implements RowExpression {
  /** Takes a value as {@link Constants#normalize} gives it. */
  static Literal of(@Nullable Object value, RelDataType type) {
    if (!(value instanceof BigDecimal number)) {
      return new Literal(value);
    }
    return new Literal(
        switch (Columns.typeOf(type)) {
          case REAL -> (Object) number.doubleValue();
          case BOOLEAN -> (Object) (number.signum() != 0);
          default -> (Object) number.longValue();
        });
  }

  @Override
  public Set<TableColumn> columns() {
    return Set.of();
  }

  @Override
  public @Nullable Object valueIn(@Nullable Object[][] rows) {
    return value;
  }

  @Override
  public RowExpression renumber(IntUnaryOperator tables) {
    return this;
  }
}
