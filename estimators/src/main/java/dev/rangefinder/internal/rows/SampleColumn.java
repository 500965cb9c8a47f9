package dev.rangefinder.internal.rows;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One column of a row sample.
 *
 * @param values the distinct values, ascending; for geometries, one for each row that has one
 * @param codes for each row, the index of its value, or -1 for NULL
 */
public record SampleColumn(Object[] values, int[] codes) {
  /** Sorts a list of values that are comparable or NULL. */
  static SampleColumn of(List<? extends @Nullable Object> rows) {
    Map<Object, Integer> indexes = new HashMap<>();
    Object[] values = rows.stream().filter(Objects::nonNull).distinct().sorted().toArray();
    for (Object value : values) {
      indexes.put(value, indexes.size());
    }
    return new SampleColumn(
        values, rows.stream().mapToInt(value -> indexes.getOrDefault(value, -1)).toArray());
  }

  /** Maps a list in which any value may be NULL. */
  static List<@Nullable Object> mapped(List<? extends @Nullable Object> values, Mapping mapping) {
    List<@Nullable Object> mapped = new ArrayList<>(values.size());
    for (Object value : values) {
      mapped.add(mapping.apply(value));
    }
    return mapped;
  }

  /** A function of a value that may be NULL. */
  interface Mapping {
    @Nullable Object apply(@Nullable Object value);
  }

  /** Keeps values that have no order. */
  static SampleColumn unsorted(List<? extends @Nullable Object> rows) {
    int[] codes = new int[rows.size()];
    for (int row = 0, next = 0; row < codes.length; row++) {
      codes[row] = rows.get(row) == null ? -1 : next++;
    }
    return new SampleColumn(rows.stream().filter(Objects::nonNull).toArray(), codes);
  }

  /** The value of a row. */
  public @Nullable Object get(int row) {
    return codes[row] < 0 ? null : values[codes[row]];
  }

  /** The value of a row, in a column of whole numbers that the format says has one there. */
  long whole(int row) {
    checkArgument(codes[row] >= 0, "a sampled row lacks a number");
    return (Long) values[codes[row]];
  }

  SampleColumn map(UnaryOperator<Object> mapping) {
    return new SampleColumn(Arrays.stream(values).map(mapping).toArray(), codes);
  }
}
