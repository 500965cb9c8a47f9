package dev.rangefinder.calcite.internal.exec.spill;

import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Reckons the heap that a row takes while it is held, erring on the high side. */
public final class RowSizes {
  /** The array, and the row's entry in an index. */
  private static final int ROW = 96;

  private static final int OBJECT = 40;

  /** A geometry's own objects, with those of its prepared form. */
  private static final int GEOMETRY = 400;

  private static final int VERTEX = 96;

  /** A value of a class that says nothing of its size, such as an exception with its trace. */
  private static final int UNKNOWN = 1_024;

  private RowSizes() {}

  /** The bytes of a row. */
  public static long of(Object[] row) {
    long bytes = ROW;
    for (Object value : row) {
      bytes += Integer.BYTES + ofValue(value);
    }
    return bytes;
  }

  /** The bytes of a value. */
  public static long ofValue(@Nullable Object value) {
    if (value == null || value instanceof Boolean) {
      return 0;
    } else if (value instanceof Number || value instanceof java.util.Date) {
      return OBJECT;
    } else if (value instanceof String text) {
      return OBJECT + (long) Character.BYTES * text.length();
    } else if (value instanceof Geometry shape) {
      return (long) GEOMETRY * shape.getNumGeometries() + (long) VERTEX * shape.getNumPoints();
    } else if (value instanceof org.apache.calcite.avatica.util.ByteString bytes) {
      return OBJECT + (long) bytes.length();
    } else if (value instanceof byte[] bytes) {
      return OBJECT + (long) bytes.length;
    } else if (value instanceof Object[] fields) {
      return of(fields);
    } else if (value instanceof Map<?, ?> map) {
      return ofValue(map.keySet()) + ofValue(map.values());
    }
    return value instanceof Collection<?> items ? of(items.toArray()) : UNKNOWN;
  }
}
