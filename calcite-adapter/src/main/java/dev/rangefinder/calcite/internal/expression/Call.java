package dev.rangefinder.calcite.internal.expression;

import com.google.common.collect.ImmutableSet;
import dev.rangefinder.internal.filter.RowExpression;
import dev.rangefinder.internal.filter.TableColumn;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** An operation on other expressions. It holds nothing of a plan, so caches may keep it. */
final class Call implements RowExpression {
  /** Tells the operation from all that do something else. */
  private final Object identity;

  private final Operation operation;
  private final List<RowExpression> operands;
  private final Set<TableColumn> columns;
  private final int size;
  private final int hash;

  Call(Object identity, Operation operation, List<RowExpression> operands) {
    this.identity = identity;
    this.operation = operation;
    this.operands = List.copyOf(operands);
    this.columns =
        this.operands.stream()
            .flatMap(operand -> operand.columns().stream())
            .collect(ImmutableSet.toImmutableSet());
    this.size =
        1
            + this.operands.stream()
                .mapToInt(operand -> operand instanceof Call call ? call.size : 1)
                .sum();
    this.hash = Objects.hash(identity, this.operands);
  }

  /** The number of calls, columns and constants in it. */
  int size() {
    return size;
  }

  @Override
  public Set<TableColumn> columns() {
    return columns;
  }

  @Override
  public @Nullable Object valueIn(@Nullable Object[][] rows) {
    @Nullable Object[] values = new Object[operands.size()];
    boolean isStrict = !(operation instanceof Operation.Lenient);
    for (int i = 0; i < values.length; i++) {
      values[i] = operands.get(i).valueIn(rows);
      if (isStrict && (values[i] == null || values[i] instanceof Operation.Fault)) {
        return values[i];
      }
    }
    try {
      return operation.apply(new Operands(values));
    } catch (RuntimeException | StackOverflowError | LinkageError | AssertionError e) {
      return Operation.Fault.FAULT;
    }
  }

  @Override
  public double marginIn(@Nullable Object[][] rows) {
    if (identity.equals(Expressions.NOT)) {
      return operands.get(0).marginIn(rows);
    } else if (!(operation instanceof Operation.WithMargin)) {
      return Double.NaN;
    }
    @Nullable Object[] values = new Object[operands.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = operands.get(i).valueIn(rows);
      if (!(values[i] instanceof Number || values[i] instanceof Geometry)) {
        return Double.NaN;
      }
    }
    return operation.margin(new Operands(values));
  }

  @Override
  public RowExpression renumber(IntUnaryOperator tables) {
    return columns.stream().allMatch(column -> tables.applyAsInt(column.table()) == column.table())
        ? this
        : new Call(
            identity,
            operation,
            operands.stream().map(operand -> operand.renumber(tables)).toList());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Call call
        && hash == call.hash
        && identity.equals(call.identity)
        && operands.equals(call.operands);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
