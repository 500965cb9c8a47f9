package dev.rangefinder.internal.rows;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.Decoder;
import dev.rangefinder.internal.toolkit.io.Encoder;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Turns a table's values into those that a row sample holds, and codes them by their type. */
public final class StoredValues {
  private StoredValues() {}

  /** Returns a copy of a row with Longs, Doubles, Booleans, short texts and thinned geometries. */
  public static @Nullable Object[] of(List<Column> columns, @Nullable Object[] row) {
    @Nullable Object[] stored = new Object[row.length];
    for (int i = 0; i < row.length; i++) {
      Object value = row[i];
      stored[i] =
          value == null
              ? null
              : switch (columns.get(i).type()) {
                case REAL -> (Object) (((Number) value).doubleValue() + 0.0);
                case TEXT -> shortened((String) value);
                case GEOMETRY -> ThinShapes.thin((Geometry) value);
                case BOOLEAN -> value;
                case OTHER -> null;
                default -> (Object) ((Number) value).longValue();
              };
    }
    return stored;
  }

  /**
   * Finds a number or a text among a column's values as it would be stored if rounded or cut;
   * negative if it is not there.
   */
  public static int indexOfStandIn(Object[] values, Object exact) {
    if (exact instanceof String text) {
      return Arrays.binarySearch(values, shortened(text));
    }
    return values[0] instanceof Double
        ? Arrays.binarySearch(values, ValueCoder.rounded(((Number) exact).doubleValue()))
        : -1;
  }

  private static String shortened(String text) {
    return text.length() <= ValueCoder.MAX_TEXT ? text : text.substring(0, ValueCoder.MAX_TEXT);
  }

  static byte[] write(ColumnType type, List<@Nullable Object> values) {
    Encoder out = new Encoder();
    code(type, new ValueCoder(out, values.size()), values);
    return out.finish();
  }

  static SampleColumn read(ColumnType type, byte[] bytes, int rows) {
    return code(type, new ValueCoder(new Decoder(new ByteReader(bytes)), rows), List.of());
  }

  private static SampleColumn code(
      ColumnType type, ValueCoder coder, List<@Nullable Object> values) {
    return switch (type) {
      case REAL -> coder.reals(values);
      case TEXT -> coder.texts(values);
      case GEOMETRY -> ThinShapes.code(coder, values);
      case BOOLEAN ->
          coder
              .wholes(
                  SampleColumn.mapped(
                      values,
                      value -> value instanceof Boolean truth ? (Long) (truth ? 1L : 0L) : null))
              .map(whole -> !whole.equals(0L));
      default -> coder.wholes(values);
    };
  }
}
