package dev.rangefinder.internal.link;

import dev.rangefinder.internal.rows.KeyHashes;
import dev.rangefinder.internal.survey.ColumnSurvey;
import dev.rangefinder.table.ColumnType;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Some columns of a table, whose values may join it to another. */
record TableKey(LinkedTable table, List<Integer> columns) {
  /** A key may repeat in this share of its rows, since counts of distinct values are estimates. */
  private static final double UNIQUE_SHARE = 0.95;

  /** Whether the values nearly identify a row. For several columns, the sample must do. */
  boolean isUnique() {
    if (columns.size() == 1) {
      return first().values() > 0 && first().distinctCount() >= UNIQUE_SHARE * first().values();
    }
    long[] keys =
        Arrays.stream(table.draft.keys(columns), 0, table.draft.uniformRows)
            .filter(key -> key != KeyHashes.NULL)
            .toArray();
    return Arrays.stream(keys).distinct().count() == keys.length;
  }

  ColumnSurvey first() {
    return table.columns.get(columns.get(0));
  }

  boolean isStored() {
    return table.draft.uniformRows > 0
        && Collections.disjoint(columns, table.draft.omitted)
        && columns.stream().allMatch(i -> table.draft.columns.get(i).type().isOrdered());
  }

  /** Whether equal values of the two have equal hashes. */
  boolean isComparableTo(TableKey other) {
    return IntStream.range(0, columns.size())
        .allMatch(
            i -> {
              ColumnType type = table.draft.columns.get(columns.get(i)).type();
              ColumnType otherType = other.table.draft.columns.get(other.columns.get(i)).type();
              return type == otherType || (type.isNumeric() && otherType.isNumeric());
            });
  }
}
