package dev.rangefinder.files.table;

import dev.rangefinder.table.ColumnType;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Reads the values of one column from their text. It is thread-safe. */
public interface ValueParser extends Serializable {
  /** The column's type. */
  ColumnType type();

  /**
   * Returns a value of the class that {@link #type} names, or null for a text that means NULL.
   *
   * @throws IllegalArgumentException if the text is no such value; the message gives the cause
   */
  @Nullable Object parse(String text);
}
