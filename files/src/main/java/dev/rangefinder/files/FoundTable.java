package dev.rangefinder.files;

import dev.rangefinder.files.internal.io.FileFormat;
import dev.rangefinder.files.table.DataFile;
import dev.rangefinder.files.table.ReadOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A table that {@link DataFiles#tablesIn} has found, and that has not been opened. */
public final class FoundTable {
  private final List<TableSource> rivals;

  /** Takes every source of one name. That there are several matters only if the table is used. */
  FoundTable(List<TableSource> rivals) {
    this.rivals = rivals;
  }

  /** The table's file, or its folder of parts. */
  public Path path() {
    return rivals.get(0).path();
  }

  /** Whether the table is text, which is read whole to be opened and for any of its columns. */
  public boolean isText() {
    return rivals.get(0).format() == FileFormat.TEXT;
  }

  /** A text that changes when the file does. */
  public String version() {
    if (rivals.size() > 1) {
      return "ambiguous";
    }
    try {
      return rivals.get(0).version();
    } catch (IOException e) {
      return "unreadable";
    }
  }

  /**
   * Opens the table.
   *
   * @throws IllegalArgumentException if several files have the table's name
   */
  public DataFile open(ReadOptions options) {
    if (rivals.size() > 1) {
      throw new IllegalArgumentException(
          path()
              + " and "
              + rivals.get(1).path()
              + " would be the same table; name or keep only one");
    }
    return rivals.get(0).open(options);
  }
}
