package dev.rangefinder.files.internal.column;

import dev.rangefinder.files.internal.value.Notation;
import dev.rangefinder.files.table.ValueParser;
import dev.rangefinder.table.ColumnType;
import org.jspecify.annotations.Nullable;

/** Reads a column all of whose values have been seen to fit one notation. */
public record NotationParser(Notation notation) implements ValueParser {
  @Override
  public ColumnType type() {
    return notation.type();
  }

  @Override
  public @Nullable Object parse(String text) {
    if (notation == Notation.TEXT) {
      return notation.read(text);
    }
    String trimmed = text.trim();
    return Notation.meansMissing(trimmed) ? null : notation.read(trimmed);
  }
}
