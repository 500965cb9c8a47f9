package dev.rangefinder.cli.internal.schema;

import dev.rangefinder.files.table.DataFile;
import dev.rangefinder.files.table.RowCursor;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** The rows of a file: kept in memory if they fit, and otherwise streamed for each scan. */
final class FileContents {
  /** One table takes no more than this share of the free heap, to leave room for the query. */
  private static final double SHARE_OF_FREE_HEAP = 0.4;

  private static final int ROWS_BEFORE_FORECAST = 10_000;
  private static final int BYTES_OF_OBJECT = 24;
  private static final int BYTES_OF_GEOMETRY = 160;
  private static final int BYTES_OF_VERTEX = 44;

  private final DataFile file;
  private final BitSet columns;
  private final LongSupplier freeHeap;
  private boolean tried;
  private @Nullable List<@Nullable Object[]> kept;

  /** Takes the columns to read. The others may be null. */
  FileContents(DataFile file, ImmutableBitSet columns) {
    this(file, columns, FileContents::freeHeap);
  }

  FileContents(DataFile file, ImmutableBitSet columns, LongSupplier freeHeap) {
    this.file = file;
    this.columns = columns.toBitSet();
    this.freeHeap = freeHeap;
  }

  DataFile file() {
    return file;
  }

  synchronized void load() {
    if (!tried) {
      readAndKeep(null);
    }
  }

  /** Passes on every row. The first scan also loads them, so that it is not one more reading. */
  synchronized void scan(Consumer<@Nullable Object[]> sink) {
    if (tried) {
      rows().forEach(sink);
    } else {
      readAndKeep(sink);
    }
  }

  synchronized Enumerable<@Nullable Object[]> rows() {
    load();
    return kept == null ? streamed() : Linq4j.asEnumerable(kept);
  }

  /** The rows as they come from the file, none of which is kept. */
  Enumerable<@Nullable Object[]> streamed() {
    return new AbstractEnumerable<>() {
      @Override
      public Enumerator<@Nullable Object[]> enumerator() {
        return new Streamed();
      }
    };
  }

  private static long freeHeap() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
  }

  /** Keeps the rows until they are seen not to fit; from there it reads on only for a sink. */
  private void readAndKeep(@Nullable Consumer<@Nullable Object[]> sink) {
    double allowance = SHARE_OF_FREE_HEAP * freeHeap.getAsLong();
    List<@Nullable Object[]> rows = new ArrayList<>();
    double bytes = 0;
    try (RowCursor cursor = file.cursor(columns)) {
      for (@Nullable Object[] row = cursor.next(); row != null; row = cursor.next()) {
        if (rows != null) {
          rows.add(row);
          bytes += bytesOfRow(row);
          boolean foreseeable = rows.size() >= ROWS_BEFORE_FORECAST;
          double expected = foreseeable ? bytes / rows.size() * file.rowCount() : bytes;
          rows = expected > allowance ? null : rows;
        }
        if (sink != null) {
          sink.accept(row);
        } else if (rows == null) {
          break;
        }
      }
    }
    kept = rows;
    tried = true;
  }

  private static long bytesOfRow(@Nullable Object[] row) {
    long bytes = BYTES_OF_OBJECT + (long) Integer.BYTES * row.length;
    for (Object value : row) {
      bytes += bytesOf(value);
    }
    return bytes;
  }

  private static long bytesOf(@Nullable Object value) {
    if (value instanceof Geometry geometry) {
      return (long) BYTES_OF_GEOMETRY * geometry.getNumGeometries()
          + (long) BYTES_OF_VERTEX * geometry.getNumPoints();
    }
    if (value instanceof String text) {
      return 2L * (BYTES_OF_OBJECT + text.length());
    }
    return value == null ? 0 : BYTES_OF_OBJECT;
  }

  /** One pass over the file. */
  private final class Streamed implements Enumerator<@Nullable Object[]> {
    private RowCursor cursor = file.cursor(columns);
    private @Nullable Object @Nullable [] row;

    @Override
    public boolean moveNext() {
      row = cursor.next();
      return row != null;
    }

    @Override
    public @Nullable Object[] current() {
      if (row == null) {
        throw new NoSuchElementException();
      }
      return row;
    }

    @Override
    public void reset() {
      cursor.close();
      cursor = file.cursor(columns);
    }

    @Override
    public void close() {
      cursor.close();
    }
  }
}
