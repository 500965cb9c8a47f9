package dev.rangefinder.internal.filter;

import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A column of a numbered table. */
public record TableColumn(int table, int column) implements RowExpression {
  @Override
  public Set<TableColumn> columns() {
    return Set.of(this);
  }

  @Override
  public @Nullable Object valueIn(@Nullable Object[][] rows) {
    return rows[table][column];
  }

  @Override
  public TableColumn renumber(IntUnaryOperator tables) {
    return new TableColumn(tables.applyAsInt(table), column);
  }
}
