package dev.rangefinder.calcite.internal.table;

import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import java.sql.Timestamp;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.runtime.SqlFunctions;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** Maps Calcite's types to the families that statistics tell apart. */
public final class Columns {
  private Columns() {}

  /** Returns the columns of a row type. */
  public static List<Column> of(RelDataType rowType) {
    return rowType.getFieldList().stream()
        .map(field -> new Column(field.getName(), typeOf(field.getType())))
        .toList();
  }

  /** Whether a row type has these columns, in this order. The case of names does not matter. */
  public static boolean agree(List<Column> columns, RelDataType rowType) {
    return agree(columns, of(rowType));
  }

  /** Whether two tables have the same columns in the same order, whatever the case of names. */
  public static boolean agree(List<Column> some, List<Column> others) {
    return some.size() == others.size()
        && IntStream.range(0, some.size()).allMatch(i -> agree(some.get(i), others.get(i)));
  }

  private static boolean agree(Column one, Column other) {
    return one.type() == other.type() && one.name().equalsIgnoreCase(other.name());
  }

  /** Returns the family of a type. */
  public static ColumnType typeOf(RelDataType type) {
    return switch (type.getSqlTypeName()) {
      case DECIMAL, FLOAT, REAL, DOUBLE -> ColumnType.REAL;
      case DATE -> ColumnType.DATE;
      case TIME -> ColumnType.TIME;
      case TIMESTAMP, TIMESTAMP_WITH_LOCAL_TIME_ZONE -> ColumnType.TIMESTAMP;
      case BOOLEAN -> ColumnType.BOOLEAN;
      case CHAR, VARCHAR -> ColumnType.TEXT;
      case GEOMETRY -> ColumnType.GEOMETRY;
      default -> SqlTypeUtil.isIntType(type) ? ColumnType.INTEGER : ColumnType.OTHER;
    };
  }

  /** Returns a value of an executing plan as the class that its column's family names. */
  public static @Nullable Object valueOf(@Nullable Object value) {
    if (value instanceof Timestamp timestamp) {
      return SqlFunctions.toLong(timestamp);
    } else if (value instanceof java.sql.Date date) {
      return SqlFunctions.toInt(date);
    } else if (value instanceof java.sql.Time time) {
      return SqlFunctions.toInt(time);
    } else if (value instanceof java.util.Date date) {
      return SqlFunctions.toLong(date);
    }
    return value instanceof Character ? value.toString() : value;
  }
}
