package dev.rangefinder.files.internal.parquet;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.files.internal.io.ByteRange;
import dev.rangefinder.files.internal.io.FileErrors;
import dev.rangefinder.files.table.DataFileException;
import dev.rangefinder.files.table.StoredFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/**
 * What the end of one Parquet file says about it.
 *
 * @param geo GeoParquet's metadata, as JSON
 */
record Footer(StoredFile file, SchemaNode schema, List<RowRun> rowGroups, @Nullable String geo)
    implements Serializable {
  private static final String MAGIC = "PAR1";

  /** The footer's length, and the magic again. */
  private static final int TAIL_BYTES = 8;

  /** The most that Parquet's own library reads. */
  private static final int LONGEST = 100 << 20;

  /**
   * A row group.
   *
   * @param rowsBefore the rows of the file above it
   */
  record RowRun(long rowsBefore, long rows, List<Chunk> chunks) implements Serializable {}

  static Footer of(StoredFile file) {
    try (StoredFile.Handle handle = file.open()) {
      long size = file.size();
      int length = lengthOf(file, handle, size);
      long end = size - TAIL_BYTES;
      return parse(file, size, new ByteRange(handle, end - length, end).readNBytes(length));
    } catch (IOException e) {
      throw FileErrors.unreadable(file.path(), e);
    } catch (OutOfMemoryError e) {
      throw FileErrors.of(file.path(), FileErrors.outOfMemory("its footer, which may be damaged"));
    }
  }

  private static int lengthOf(StoredFile file, StoredFile.Handle handle, long size)
      throws IOException {
    byte[] tail =
        new ByteRange(handle, Math.max(0, size - TAIL_BYTES), size).readNBytes(TAIL_BYTES);
    String ending = new String(tail, StandardCharsets.ISO_8859_1);
    if (ending.endsWith("PARE")) {
      throw FileErrors.of(file.path(), "it is encrypted");
    } else if (size < MAGIC.length() + TAIL_BYTES || !ending.endsWith(MAGIC)) {
      String start = ByteRange.startOf(file, MAGIC.length());
      throw FileErrors.of(
          file.path(),
          size == 0
              ? "the file is empty"
              : MAGIC.startsWith(start)
                  ? "the Parquet file is cut off: it has no footer"
                  : "this is not a Parquet file");
    }
    int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
    if (length <= 0 || length > size - MAGIC.length() - TAIL_BYTES) {
      throw FileErrors.of(file.path(), "it is damaged: its footer is longer than the file");
    } else if (length > LONGEST) {
      throw FileErrors.of(
          file.path(), "its footer is past the limit of " + (LONGEST >> 20) + " MB");
    }
    return length;
  }

  private static Footer parse(StoredFile file, long size, byte[] bytes) {
    try {
      FileMetaData data = Util.readFileMetaData(new ByteArrayInputStream(bytes));
      SchemaNode schema = SchemaNode.of(data.getSchema());
      List<RowRun> groups = new ArrayList<>();
      long rows = 0;
      for (RowGroup group : data.getRow_groups()) {
        checkArgument(
            group.getColumnsSize() == schema.endLeaf() && group.getNum_rows() >= 0,
            "it is damaged: a row group does not match the schema");
        if (group.getNum_rows() > 0) {
          List<Chunk> chunks =
              group.getColumns().stream().map(chunk -> Chunk.of(chunk, size)).toList();
          checkArgument(
              chunks.stream().allMatch(chunk -> chunk.values() >= group.getNum_rows()),
              "it is damaged: a column has fewer values than there are rows");
          groups.add(new RowRun(rows, group.getNum_rows(), chunks));
          rows = Math.addExact(rows, group.getNum_rows());
        }
      }
      // Some old writers leave the total at 0.
      checkArgument(
          rows == data.getNum_rows() || data.getNum_rows() == 0,
          "it is damaged: its counts of rows disagree");
      return new Footer(file, schema, groups, geoOf(data));
    } catch (IllegalArgumentException e) {
      throw new DataFileException(file.path() + ": " + e.getMessage(), e);
    } catch (IOException | RuntimeException | StackOverflowError e) {
      throw new DataFileException(file.path() + ": it is damaged: its footer cannot be parsed", e);
    }
  }

  private static @Nullable String geoOf(FileMetaData data) {
    List<KeyValue> entries =
        data.isSetKey_value_metadata() ? data.getKey_value_metadata() : List.of();
    return entries.stream()
        .filter(entry -> entry.getKey().equals("geo") && entry.isSetValue())
        .map(KeyValue::getValue)
        .findFirst()
        .orElse(null);
  }
}
