package dev.rangefinder.files.internal.geopackage;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import dev.rangefinder.files.internal.value.Wkb;
import dev.rangefinder.files.table.ValueParser;
import dev.rangefinder.table.ColumnType;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * A column of a layer. SQLite lets any column hold any value, so each is checked.
 *
 * @param written the name in the file
 * @param isGeometry whether the file says that it is one, whichever type it is read as
 */
record LayerColumn(String written, String name, boolean isGeometry, ValueParser parser)
    implements Serializable {
  /** The magic, a version, flags and the reference system. */
  private static final int GEOMETRY_HEADER_BYTES = 8;

  /** The doubles of the envelope after that header, for each of its kinds. */
  private static final List<Integer> ENVELOPE_DOUBLES = List.of(0, 4, 6, 6, 8);

  /** Returns the type that a declaration names, in GeoPackage's words or by SQLite's rules. */
  static ColumnType typeOf(String declared) {
    String name = Ascii.toUpperCase(declared).replaceFirst("(?s)\\s*\\(.*", "");
    if (name.matches("GEOM.*|(MULTI)?(POINT|LINESTRING|POLYGON|CURVE|SURFACE)")) {
      return ColumnType.GEOMETRY;
    }
    return switch (name) {
      case "BOOLEAN" -> ColumnType.BOOLEAN;
      case "DATE" -> ColumnType.DATE;
      case "DATETIME", "TIMESTAMP" -> ColumnType.TIMESTAMP;
      case "FLOAT", "DOUBLE", "DOUBLE PRECISION", "REAL", "NUMERIC", "DECIMAL", "NUM" ->
          ColumnType.REAL;
      case "BLOB" -> ColumnType.OTHER;
      default -> name.contains("INT") ? ColumnType.INTEGER : ColumnType.TEXT;
    };
  }

  /** Returns a value as this column's type, or throws {@link IllegalArgumentException}. */
  @Nullable Object convert(Object value) {
    ColumnType type = parser.type();
    if (value instanceof byte[] bytes) {
      return type == ColumnType.GEOMETRY
          ? geometryOf(bytes)
          : parser.parse(isGeometry ? geometryOf(bytes).toText() : HexFormat.of().formatHex(bytes));
    } else if (value instanceof Number number) {
      if (type == ColumnType.REAL) {
        return number.doubleValue();
      } else if (type == ColumnType.BOOLEAN) {
        return number.doubleValue() != 0;
      } else if (type == ColumnType.INTEGER && !(value instanceof Double)) {
        return number.longValue();
      }
    }
    return parser.parse(value.toString());
  }

  private static Geometry geometryOf(byte[] blob) {
    if (blob.length < GEOMETRY_HEADER_BYTES || blob[0] != 'G' || blob[1] != 'P') {
      return Wkb.read(blob);
    }
    int envelope = blob[3] >> 1 & 7;
    checkArgument(envelope < ENVELOPE_DOUBLES.size(), "the geometry's header is damaged");
    int start = GEOMETRY_HEADER_BYTES + Double.BYTES * ENVELOPE_DOUBLES.get(envelope);
    return Wkb.read(Arrays.copyOfRange(blob, Math.min(start, blob.length), blob.length));
  }
}
