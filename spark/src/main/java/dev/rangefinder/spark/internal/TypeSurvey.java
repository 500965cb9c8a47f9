package dev.rangefinder.spark.internal;

import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.ColumnType;
import org.jspecify.annotations.Nullable;

/** Finds the type that each column's text or bytes spell. */
final class TypeSurvey implements Tally<TypeSurvey> {
  private static final long serialVersionUID = 1;

  /** For each column and type, how many values fit. Every value fits {@code TEXT}. */
  private final long[][] fitting;

  TypeSurvey(int columns) {
    fitting = new long[columns][ColumnType.values().length];
  }

  @Override
  public TypeSurvey fork(int part) {
    return new TypeSurvey(fitting.length);
  }

  @Override
  public void add(@Nullable Object[] row) {
    for (int c = 0; c < row.length; c++) {
      Object value = row[c];
      if (value != null && !value.toString().isBlank()) {
        for (ColumnType type : Spellings.NARROWEST_FIRST) {
          fitting[c][type.ordinal()] += Spellings.fits(value, type) ? 1 : 0;
        }
      }
    }
  }

  @Override
  public void merge(TypeSurvey other) {
    for (int c = 0; c < fitting.length; c++) {
      for (int type = 0; type < fitting[c].length; type++) {
        fitting[c][type] += other.fitting[c][type];
      }
    }
  }

  ColumnType type(int column) {
    long values = fitting[column][ColumnType.TEXT.ordinal()];
    // A bad value among geometries should be reported, and not turn them all into text.
    if (2 * fitting[column][ColumnType.GEOMETRY.ordinal()] > values) {
      return ColumnType.GEOMETRY;
    }
    return Spellings.NARROWEST_FIRST.stream()
        .filter(type -> values > 0 && fitting[column][type.ordinal()] == values)
        .findFirst()
        .orElse(ColumnType.TEXT);
  }
}
