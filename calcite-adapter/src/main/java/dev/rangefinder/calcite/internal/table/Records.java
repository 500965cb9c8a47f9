package dev.rangefinder.calcite.internal.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the records of an executing plan, whichever form Calcite chose for them. */
public final class Records {
  private Records() {}

  /**
   * Returns the fields of a record: an array, a list, a lone value, or an object with public fields
   * of the given names. An array is returned as it is.
   *
   * @throws IllegalArgumentException if an object does not show its fields
   */
  public static @Nullable Object[] fields(@Nullable Object record, List<String> names) {
    if (record instanceof Object[] array) {
      return array;
    } else if (record == null || names.size() == 1) {
      return new Object[] {record};
    } else if (record instanceof List<?> list) {
      return list.toArray();
    }
    @Nullable Object[] row = new Object[names.size()];
    try {
      for (int i = 0; i < row.length; i++) {
        row[i] = record.getClass().getField(names.get(i)).get(record);
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException("cannot read the fields of a " + record.getClass(), e);
    }
    return row;
  }
}
