package dev.rangefinder.calcite.internal.exec.bridge;

import com.google.common.collect.Range;
import dev.rangefinder.calcite.internal.table.Columns;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Values that are equal in SQL may come as different classes, or as decimals of two scales. */
public final class CanonicalValues {
  private static final Range<BigDecimal> LONGS =
      Range.closed(BigDecimal.valueOf(Long.MIN_VALUE), BigDecimal.valueOf(Long.MAX_VALUE));

  private CanonicalValues() {}

  /** Returns an object that equals those of all equal values, and no others. */
  public static @Nullable Object of(@Nullable Object given) {
    Object value = given instanceof String ? given : Columns.valueOf(given);
    if (value instanceof Integer || value instanceof Short || value instanceof Byte) {
      return ((Number) value).longValue();
    } else if (value instanceof BigDecimal decimal) {
      BigDecimal bare = decimal.stripTrailingZeros();
      return bare.scale() <= 0 && LONGS.contains(bare) ? (Object) bare.longValue() : bare;
    } else if (value instanceof Object[] fields) {
      return of(Arrays.asList(fields));
    }
    return value instanceof List<?> items
        ? items.stream().map(CanonicalValues::of).toList()
        : value;
  }
}
