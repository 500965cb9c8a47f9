package dev.rangefinder.files.table;

import dev.rangefinder.table.Rows;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A file, a folder of parts or a layer as a table. Opening a text file reads it once, to find the
 * type of each column from all its values. Each scan streams the rows, so memory does not grow with
 * the file. A value of type {@code OTHER} is a string: JSON for a nested value, hexadecimal for
 * bytes.
 *
 * <p>Every fault of the file is a {@link DataFileException}.
 */
public interface DataFile extends Rows, Serializable {
  /** The number of rows. */
  long rowCount();

  /** What a user should know of how the file was read, such as lines that were skipped. */
  List<String> warnings();

  /** Starts to read one part. Columns that are not {@code wanted} may be left null. */
  RowCursor cursor(int part, BitSet wanted);

  /** Starts to read all parts, one after another. */
  default RowCursor cursor(BitSet wanted) {
    return RowCursor.concat(parts(), part -> cursor(part, wanted));
  }

  /** Starts to read every column of every row. */
  default RowCursor cursor() {
    return cursor(everyColumn());
  }

  @Override
  default void scan(int part, Consumer<@Nullable Object[]> sink) {
    try (RowCursor rows = cursor(part, everyColumn())) {
      for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
        sink.accept(row);
      }
    }
  }

  private BitSet everyColumn() {
    BitSet all = new BitSet();
    all.set(0, columns().size());
    return all;
  }
}
