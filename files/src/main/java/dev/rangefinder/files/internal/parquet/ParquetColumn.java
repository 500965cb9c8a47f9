package dev.rangefinder.files.internal.parquet;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.base.Enums;
import dev.rangefinder.files.internal.column.DeclaredTypeParser;
import dev.rangefinder.files.internal.io.FileErrors;
import dev.rangefinder.files.internal.parquet.RowGroupReader.FieldReader;
import dev.rangefinder.files.internal.value.JsonText;
import dev.rangefinder.files.internal.value.UserText;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.files.table.ValueParser;
import dev.rangefinder.table.ColumnType;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/**
 * A column of one file, and the field that it is read from.
 *
 * @param type the type that the field is read as
 * @param isWkb whether the field's bytes are known to be a geometry
 * @param shape the field's encoding, if it is one of GeoParquet's own
 * @param parser reads the field's text, if {@code type} is not the field's own
 */
record ParquetColumn(
    String name,
    SchemaNode field,
    ColumnType type,
    boolean isWkb,
    @Nullable NativeGeometry shape,
    @Nullable ValueParser parser)
    implements Serializable {
  private static final Pattern BOUND = Pattern.compile("(?i)[xyzm](min|max)|(min|max)_?[xyzm]");
  private static final int FEWEST_BOUNDS = 4;

  /** Returns the columns of a file, under the names that it gives them. */
  static List<ParquetColumn> of(Footer footer) {
    Map<String, String> encodings = encodingsIn(footer.geo());
    List<ParquetColumn> columns = new ArrayList<>();
    for (SchemaNode field : footer.schema().children()) {
      String encoding = encodings.get(field.name());
      if (encoding != null) {
        columns.add(ofGeometry(field, encoding));
      } else if (isBoundingBox(field)) {
        field
            .children()
            .forEach(bound -> columns.add(of(field.name() + "_" + bound.name(), bound)));
      } else {
        columns.add(of(field.name(), field));
      }
    }
    checkArgument(columns.size() <= FileErrors.MOST_COLUMNS, FileErrors.TOO_WIDE);
    return columns;
  }

  private static ParquetColumn of(String name, SchemaNode field) {
    ColumnType type = field.isScalar() ? Scalar.of(field).type() : ColumnType.OTHER;
    return new ParquetColumn(name, field, type, type == ColumnType.GEOMETRY, null, null);
  }

  private static Map<String, String> encodingsIn(@Nullable String geo) {
    Map<String, String> encodings = new HashMap<>();
    if (geo != null) {
      try {
        JsonText.parse(geo)
            .path("columns")
            .properties()
            .forEach(
                column ->
                    encodings.put(
                        column.getKey(), column.getValue().path("encoding").asText("WKB")));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            "its GeoParquet metadata is damaged: " + e.getMessage(), e);
      }
    }
    return encodings;
  }

  private static ParquetColumn ofGeometry(SchemaNode field, String encoding) {
    NativeGeometry shape =
        Enums.getIfPresent(NativeGeometry.class, Ascii.toUpperCase(encoding)).orNull();
    ParquetColumn column =
        new ParquetColumn(field.name(), field, ColumnType.GEOMETRY, shape == null, shape, null);
    checkArgument(
        shape != null ? !field.isLeaf() : encoding.equalsIgnoreCase("WKB") && column.holdsBytes(),
        "column %s cannot be read in the GeoParquet encoding %s",
        field.name(),
        UserText.quoted(encoding));
    return column;
  }

  private static boolean isBoundingBox(SchemaNode field) {
    return field.children().size() >= FEWEST_BOUNDS
        && field.children().stream()
            .allMatch(bound -> bound.isScalar() && BOUND.matcher(bound.name()).matches());
  }

  /** Whether the field is a string or plain bytes. */
  boolean holdsBytes() {
    return field.isScalar()
        && field.element().getType() == Type.BYTE_ARRAY
        && type != ColumnType.REAL;
  }

  ParquetColumn named(String other) {
    return new ParquetColumn(other, field, type, isWkb, shape, parser);
  }

  /** Returns this column as another type, which is read from the text of its values. */
  ParquetColumn as(ColumnType other, ReadOptions options) {
    if (other == type) {
      return this;
    }
    boolean becomesWkb = other == ColumnType.GEOMETRY && type == ColumnType.OTHER && holdsBytes();
    return new ParquetColumn(
        name,
        field,
        other,
        isWkb || becomesWkb,
        shape,
        becomesWkb ? null : new DeclaredTypeParser(other, options));
  }

  FieldReader open(RowGroupReader group) {
    if (field.isScalar() && parser == null) {
      Scalar scalar = isWkb ? Scalar.geometry() : Scalar.of(field);
      return group.open(field, leaf -> scalar.value());
    }
    FieldReader values = group.open(field, this::exactly);
    return () -> {
      Object value = values.next();
      return value == null ? null : convert(value);
    };
  }

  /** Old writers leave strings unmarked, so bytes that are asked for as another type are text. */
  private Function<ColumnReader, ?> exactly(SchemaNode leaf) {
    Scalar scalar = isWkb ? Scalar.geometry() : Scalar.of(leaf);
    return holdsBytes() && scalar.type() == ColumnType.OTHER
        ? in -> in.getBinary().toStringUsingUTF8()
        : scalar.exact();
  }

  private @Nullable Object convert(Object exact) {
    Object value = shape != null ? shape.of(exact) : field.isScalar() ? exact : JsonText.of(exact);
    return parser == null ? value : parser.parse(value.toString());
  }
}
