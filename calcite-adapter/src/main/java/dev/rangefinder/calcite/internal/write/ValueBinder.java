package dev.rangefinder.calcite.internal.write;

import dev.rangefinder.calcite.internal.table.InternalValues;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** Sets a statement's parameter to a value in Calcite's internal form. */
@FunctionalInterface
interface ValueBinder {
  void bind(PreparedStatement statement, int index, @Nullable Object value) throws SQLException;

  /** The binder for a type, in any database. */
  static ValueBinder of(SqlTypeName type) {
    return (statement, index, value) -> InternalValues.bind(statement, index, type, value);
  }
}
