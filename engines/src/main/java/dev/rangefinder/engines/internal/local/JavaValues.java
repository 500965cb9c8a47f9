package dev.rangefinder.engines.internal.local;

import dev.rangefinder.table.ColumnType;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;

/** Turns the values of {@code Rows} into the JDK's classes, and geometries into their text. */
final class JavaValues {
  private JavaValues() {}

  static Class<?> classOf(ColumnType type) {
    return switch (type) {
      case INTEGER -> Long.class;
      case REAL -> Double.class;
      case DATE -> LocalDate.class;
      case TIME -> LocalTime.class;
      case TIMESTAMP -> LocalDateTime.class;
      case BOOLEAN -> Boolean.class;
      case TEXT, GEOMETRY, OTHER -> String.class;
    };
  }

  static Object of(Object value, ColumnType type) {
    return switch (type) {
      case INTEGER -> whole(value);
      case REAL -> ((Number) value).doubleValue();
      case DATE -> LocalDate.ofEpochDay(whole(value));
      case TIME -> LocalTime.ofInstant(Instant.ofEpochMilli(whole(value)), ZoneOffset.UTC);
      case TIMESTAMP -> LocalDateTime.ofInstant(Instant.ofEpochMilli(whole(value)), ZoneOffset.UTC);
      case BOOLEAN -> value;
      case TEXT, GEOMETRY, OTHER -> value.toString();
    };
  }

  private static long whole(Object value) {
    return ((Number) value).longValue();
  }
}
