package dev.rangefinder.cli.internal.file;

import dev.rangefinder.table.Rows;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A CSV or GeoJSON file as a table. Opening it reads it once, to find the type of each column from
 * all its values. Each scan then streams it again, so memory does not grow with the file.
 *
 * <p>Every fault of the file is a {@link DataFileException}.
 */
public interface DataFile extends Rows {
  /** Opens a file that needs no options. */
  static DataFile open(Path path) {
    return open(path, ReadOptions.NONE);
  }

  /** Opens a file, gzipped or not, in the format that its name or its content shows. */
  static DataFile open(Path path, ReadOptions options) {
    FileNames.refuseForeignFormat(path);
    return TextFile.read(
        path,
        options.encoding(),
        text ->
            GeoJsonFile.holds(text)
                ? GeoJsonFile.open(text, options)
                : CsvFile.open(text, options));
  }

  /** The number of rows. */
  long rowCount();

  /** What a user should know of how the file was read, such as lines that were skipped. */
  List<String> warnings();

  /** Starts to read the rows. */
  RowCursor cursor();

  @Override
  default void scan(int part, Consumer<@Nullable Object[]> sink) {
    try (RowCursor rows = cursor()) {
      for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
        sink.accept(row);
      }
    }
  }
}
