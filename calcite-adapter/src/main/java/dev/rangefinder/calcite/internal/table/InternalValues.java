package dev.rangefinder.calcite.internal.table;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import org.apache.calcite.avatica.util.ByteString;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** Hands the values of an executing plan to any JDBC driver. */
public final class InternalValues {
  private InternalValues() {}

  /** Sets a parameter to a value that Calcite holds in its internal form for a type. */
  public static void bind(
      PreparedStatement statement, int index, SqlTypeName type, @Nullable Object value)
      throws SQLException {
    if (value == null) {
      statement.setNull(index, type == SqlTypeName.ANY ? Types.NULL : type.getJdbcOrdinal());
    } else {
      statement.setObject(index, forJdbc(type, value));
    }
  }

  /** Times become those of {@code java.time}, which no time zone shifts. */
  private static Object forJdbc(SqlTypeName type, Object value) {
    if (value instanceof Number count) {
      return switch (type) {
        case DATE -> LocalDate.ofEpochDay(count.longValue());
        case TIME -> LocalTime.MIDNIGHT.plus(Duration.ofMillis(count.longValue()));
        case TIMESTAMP ->
            LocalDateTime.ofInstant(Instant.ofEpochMilli(count.longValue()), ZoneOffset.UTC);
        case TIMESTAMP_WITH_LOCAL_TIME_ZONE ->
            Instant.ofEpochMilli(count.longValue()).atOffset(ZoneOffset.UTC);
        default -> value;
      };
    } else if (value instanceof ByteString bytes) {
      return bytes.getBytes();
    } else if (value instanceof List<?> elements) {
      return elements.toArray();
    }
    return value instanceof Character ? value.toString() : value;
  }
}
