package dev.rangefinder.flink.internal.job;

import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.io.ParseException;

/** Turns the values of Flink's rows into those of an analysis. */
final class FlinkValues {
  private FlinkValues() {}

  static @Nullable Object convert(@Nullable Object value, Column column) {
    if (value == null || column.type() == ColumnType.OTHER) {
      return value;
    } else if (column.type() == ColumnType.GEOMETRY) {
      try {
        return RawGeometries.of(value);
      } catch (ParseException | IllegalArgumentException e) {
        throw new IllegalArgumentException(
            "column " + column.name() + " holds a value that is no geometry: " + e.getMessage(), e);
      }
    } else if (value instanceof LocalDate date) {
      return date.toEpochDay();
    } else if (value instanceof LocalTime time) {
      return time.get(ChronoField.MILLI_OF_DAY);
    } else if (value instanceof LocalDateTime time) {
      return time.toInstant(ZoneOffset.UTC).toEpochMilli();
    }
    return value instanceof Instant instant ? (Object) instant.toEpochMilli() : value;
  }
}
