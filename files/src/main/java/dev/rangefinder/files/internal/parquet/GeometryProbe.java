package dev.rangefinder.files.internal.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rangefinder.files.internal.column.ColumnProfile;
import dev.rangefinder.files.internal.io.FileErrors;
import dev.rangefinder.files.internal.parquet.Footer.RowRun;
import dev.rangefinder.files.internal.parquet.RowGroupReader.FieldReader;
import dev.rangefinder.files.table.StoredFile;
import dev.rangefinder.table.ColumnType;
import java.io.IOException;

/** Tells from its first values whether a string or binary column holds geometries. */
final class GeometryProbe {
  /** So many values that are not NULL decide. */
  private static final int VALUES = 1_000;

  private final ColumnProfile profile = new ColumnProfile();
  private int seen;

  /** Looks at a column of one more file, unless it has seen enough. */
  void add(Footer footer, ParquetColumn column) {
    for (RowRun group : footer.rowGroups()) {
      if (seen < VALUES && !group.chunks().get(column.field().firstLeaf()).isAllNull()) {
        try (StoredFile.Handle file = footer.file().open()) {
          FieldReader values =
              new RowGroupReader(file, group.chunks())
                  .open(column.field(), leaf -> in -> in.getBinary().getBytesUnsafe());
          for (long row = 0; row < group.rows() && seen < VALUES; row++) {
            if (values.next() instanceof byte[] bytes) {
              add(bytes, column.type() == ColumnType.TEXT);
            }
          }
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
          // A damaged column is reported by the scan that needs it, and stops no other.
          seen = VALUES;
        }
      }
    }
  }

  private void add(byte[] bytes, boolean isText) {
    seen++;
    if (isText) {
      profile.add(new String(bytes, UTF_8).trim(), FileErrors.NO_LINE);
    } else {
      profile.add(bytes);
    }
  }

  boolean foundGeometries() {
    return profile.holdsGeometries();
  }
}
