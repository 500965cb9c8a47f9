package dev.rangefinder.calcite.internal.exec.spill;

import com.google.common.collect.Sets;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/** Reckons the heap that rows take while they are held together, erring on the high side. */
public final class RowSizes {
  /** The array, and the row's entry in an index. */
  private static final int ROW = 96;

  private static final int OBJECT = 40;

  /** A geometry's own objects, with those of its prepared form. */
  private static final int GEOMETRY = 400;

  private static final int VERTEX = 96;

  /** A value of a class that says nothing of its size, such as an exception with its trace. */
  private static final int UNKNOWN = 1_024;

  private final Predicate<Geometry> isNew;

  private RowSizes(Predicate<Geometry> isNew) {
    this.isNew = isNew;
  }

  /** Counts every shape of every row. */
  public static RowSizes apart() {
    return new RowSizes(shape -> true);
  }

  /** Counts a shape once, since an earlier join may repeat a large one in many rows. */
  public static RowSizes sharingShapes() {
    Set<Geometry> counted = Sets.newIdentityHashSet();
    return new RowSizes(shape -> shape instanceof Point || counted.add(shape));
  }

  /** The bytes that a row adds to those before it. */
  public long add(Object[] row) {
    long bytes = ROW;
    for (Object value : row) {
      bytes += Integer.BYTES + addValue(value);
    }
    return bytes;
  }

  /** The bytes of a shape. */
  public static long of(Geometry shape) {
    return (long) GEOMETRY * shape.getNumGeometries() + (long) VERTEX * shape.getNumPoints();
  }

  private long addValue(@Nullable Object value) {
    if (value == null || value instanceof Boolean) {
      return 0;
    } else if (value instanceof Number || value instanceof java.util.Date) {
      return OBJECT;
    } else if (value instanceof String text) {
      return OBJECT + (long) Character.BYTES * text.length();
    } else if (value instanceof Geometry shape) {
      return isNew.test(shape) ? of(shape) : OBJECT;
    } else if (value instanceof org.apache.calcite.avatica.util.ByteString bytes) {
      return OBJECT + (long) bytes.length();
    } else if (value instanceof byte[] bytes) {
      return OBJECT + (long) bytes.length;
    } else if (value instanceof Object[] fields) {
      return add(fields);
    } else if (value instanceof Map<?, ?> map) {
      return addValue(map.keySet()) + addValue(map.values());
    }
    return value instanceof Collection<?> items ? add(items.toArray()) : UNKNOWN;
  }
}
