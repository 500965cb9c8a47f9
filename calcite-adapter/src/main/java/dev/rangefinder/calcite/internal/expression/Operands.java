package dev.rangefinder.calcite.internal.expression;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** The values of a call's operands. */
record Operands(@Nullable Object[] values) {
  int size() {
    return values.length;
  }

  Object get(int index) {
    return requireNonNull(values[index]);
  }

  long whole(int index) {
    return ((Number) get(index)).longValue();
  }

  int integer(int index) {
    return Ints.saturatedCast(whole(index));
  }

  double real(int index) {
    return ((Number) get(index)).doubleValue();
  }

  boolean isNaN(int index) {
    return values[index] instanceof Double real && real.isNaN();
  }

  String text(int index) {
    return (String) get(index);
  }

  Geometry shape(int index) {
    return (Geometry) get(index);
  }

  /** Orders two values of comparable types. */
  @SuppressWarnings("unchecked") // Calcite has checked the types.
  static int compare(Object a, Object b) {
    if (a instanceof Number x
        && b instanceof Number y
        && !(a instanceof Long && b instanceof Long)) {
      return Double.compare(x.doubleValue() + 0.0, y.doubleValue() + 0.0);
    }
    return ((Comparable<Object>) a).compareTo(b);
  }
}
