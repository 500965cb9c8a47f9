package dev.rangefinder.files.internal.parquet;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import dev.rangefinder.files.internal.io.FileErrors;
import dev.rangefinder.files.internal.parquet.Footer.RowRun;
import dev.rangefinder.files.internal.parquet.RowGroupReader.FieldReader;
import dev.rangefinder.files.table.DataFileException;
import dev.rangefinder.files.table.RowCursor;
import dev.rangefinder.files.table.StoredFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows of one row group. Whatever goes wrong in the library becomes a fault of the file. */
final class RowGroupCursor implements RowCursor {
  private final String path;
  private final RowRun group;
  private final StoredFile.Handle file;
  private final @Nullable Object[] blank;
  private final int[] positions;
  private final ParquetColumn[] columns;
  private final FieldReader[] readers;
  private final RowGroupReader reader;
  private long rowsRead;

  /**
   * Opens a row group.
   *
   * @param columns the columns to read, by their position in a row
   * @param blank a row before they are filled in
   */
  RowGroupCursor(
      StoredFile stored,
      RowRun group,
      Map<Integer, ParquetColumn> columns,
      @Nullable Object[] blank) {
    this.path = stored.path();
    this.group = group;
    this.blank = blank;
    this.positions = Ints.toArray(columns.keySet());
    this.columns = columns.values().toArray(ParquetColumn[]::new);
    this.readers = new FieldReader[positions.length];
    try {
      this.file = stored.open();
    } catch (IOException e) {
      throw FileErrors.unreadable(path, e);
    }
    this.reader = new RowGroupReader(file, group.chunks());
  }

  @Override
  public @Nullable Object @Nullable [] next() {
    if (rowsRead == group.rows()) {
      return null;
    }
    @Nullable Object[] row = blank.clone();
    for (int i = 0; i < readers.length; i++) {
      try {
        if (rowsRead == 0) {
          readers[i] = columns[i].open(reader);
        }
        row[positions[i]] = readers[i].next();
      } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
        DataFileException fault =
            FileErrors.inRow(
                path, group.rowsBefore() + rowsRead + 1, columns[i].name(), problemOf(e));
        fault.addSuppressed(e);
        throw fault;
      }
    }
    rowsRead++;
    return row;
  }

  private static String problemOf(Throwable failure) {
    if (failure instanceof OutOfMemoryError) {
      return FileErrors.outOfMemory("a page, which may be damaged");
    } else if (failure instanceof IllegalArgumentException
        || failure instanceof UnsupportedOperationException) {
      return "cannot read the value: " + failure.getMessage();
    } else if (failure instanceof UncheckedIOException fetching) {
      return "the file is damaged: " + requireNonNull(fetching.getCause()).getMessage();
    }
    return "the file is damaged: a page cannot be decoded";
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw FileErrors.unreadable(path, e);
    }
  }
}
