package dev.rangefinder.spark.internal;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.collect.Maps;
import dev.rangefinder.files.Values;
import dev.rangefinder.files.table.ValueParser;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import java.io.Serializable;
import java.sql.Date;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Turns Spark's rows into arrays of the values that each column's type names.
 *
 * @param columns the table's columns
 * @param parsers how each column's strings are read
 */
public record RowConverter(List<Column> columns, List<ValueParser> parsers)
    implements Serializable {
  private static final int QUOTED_CHARACTERS = 60;

  /**
   * Returns the converter of a schema, whose string and binary columns may be given other types.
   */
  public static RowConverter of(StructType schema, Map<String, ValueParser> types) {
    Map<String, ValueParser> unused = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    unused.putAll(types);
    List<Column> columns = new ArrayList<>();
    List<ValueParser> parsers = new ArrayList<>();
    for (StructField field : schema.fields()) {
      ColumnType own = typeOf(field.dataType());
      ValueParser parser =
          Objects.requireNonNullElse(unused.remove(field.name()), Values.parserOf(own));
      ColumnType type = parser.type();
      checkArgument(
          type == own
              || field.dataType() instanceof StringType
              || (field.dataType() instanceof BinaryType && type == ColumnType.GEOMETRY),
          "column %s is %s, and cannot be read as %s; cast it first",
          field.name(),
          field.dataType().simpleString(),
          type);
      columns.add(new Column(field.name(), type));
      parsers.add(parser);
    }
    checkArgument(
        unused.isEmpty(),
        "there is no column named %s; the columns are %s",
        String.join(" or ", unused.keySet()),
        String.join(", ", schema.fieldNames()));
    return new RowConverter(List.copyOf(columns), List.copyOf(parsers));
  }

  /** Returns a parser for each column whose type the user has named. */
  public static Map<String, ValueParser> parsersOf(Map<String, ColumnType> types) {
    return Maps.transformValues(types, Values::parserOf);
  }

  /** Returns a converter that leaves every value as Spark gives it. */
  static RowConverter raw(List<Column> columns) {
    return new RowConverter(
        columns.stream().map(c -> new Column(c.name(), ColumnType.OTHER)).toList(),
        Collections.nCopies(columns.size(), Values.parserOf(ColumnType.OTHER)));
  }

  /** Passes each row to a sink, in one array. */
  void scan(Iterator<Row> rows, Consumer<@Nullable Object[]> sink) {
    @Nullable Object[] values = new Object[columns.size()];
    rows.forEachRemaining(
        row -> {
          for (int c = 0; c < values.length; c++) {
            values[c] = row.isNullAt(c) ? null : read(row.get(c), columns.get(c), parsers.get(c));
          }
          sink.accept(values);
        });
  }

  private static ColumnType typeOf(DataType type) {
    return switch (type.typeName()) {
      case "byte", "short", "integer", "long" -> ColumnType.INTEGER;
      case "float", "double" -> ColumnType.REAL;
      case "date" -> ColumnType.DATE;
      case "timestamp", "timestamp_ntz" -> ColumnType.TIMESTAMP;
      case "boolean" -> ColumnType.BOOLEAN;
      default ->
          type instanceof StringType
              ? ColumnType.TEXT
              : type.typeName().startsWith("decimal") ? ColumnType.REAL : ColumnType.OTHER;
    };
  }

  private static @Nullable Object read(Object value, Column column, ValueParser parser) {
    if (column.type() == ColumnType.OTHER) {
      return value;
    }
    try {
      if (value instanceof String text) {
        return parser.parse(text);
      }
      return value instanceof byte[] bytes ? Values.geometryOf(bytes) : asNumberIfTime(value);
    } catch (IllegalArgumentException e) {
      String shown =
          value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : value.toString();
      throw new IllegalArgumentException(
          "column %s holds '%s', which is no %s: %s"
              .formatted(
                  column.name(),
                  Ascii.truncate(shown, QUOTED_CHARACTERS, "..."),
                  column.type(),
                  e.getMessage()),
          e);
    }
  }

  private static Object asNumberIfTime(Object value) {
    if (value instanceof Date date) {
      return date.toLocalDate().toEpochDay();
    } else if (value instanceof LocalDate date) {
      return date.toEpochDay();
    } else if (value instanceof Timestamp time) {
      return time.toInstant().toEpochMilli();
    } else if (value instanceof LocalDateTime time) {
      return time.toInstant(ZoneOffset.UTC).toEpochMilli();
    }
    return value instanceof Instant time ? (Object) time.toEpochMilli() : value;
  }
}
