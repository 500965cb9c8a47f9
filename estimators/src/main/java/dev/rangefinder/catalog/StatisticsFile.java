package dev.rangefinder.catalog;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import dev.rangefinder.internal.summary.SummaryCodec;
import dev.rangefinder.internal.summary.TableSummary;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * The bytes of a statistics file. Numbers are big-endian, and text is as {@link
 * java.io.DataOutput#writeUTF} writes it.
 *
 * <pre>
 * header: magic (4) | version (2) | length of the body (4) | CRC-32C of the body (4)
 * body:   seconds (8) | nanoseconds (4) | source tag | parts of the name (1) | each part | statistics
 * </pre>
 *
 * <p>{@link SummaryCodec} lays out the statistics.
 */
final class StatisticsFile {
  /** Rises with any change to the stored bytes, those of a built-in kind included. */
  static final int VERSION = 2;

  static final int HEADER_BYTES = 14;

  private static final int MAGIC = 0x89 << 24 | 'R' << 16 | 'F' << 8 | 'S';
  private static final int MAX_NAME_PARTS = 100;
  private static final int MAX_TEXT_LENGTH = 2000;
  private static final int MAX_BODY_BYTES = SummaryCodec.MAX_BUDGET + (1 << 20);

  private StatisticsFile() {}

  static byte[] write(CatalogEntry entry) {
    checkArgument(
        entry.table().size() <= MAX_NAME_PARTS,
        "a table's name may have at most %s parts",
        MAX_NAME_PARTS);
    ByteArrayDataOutput body = ByteStreams.newDataOutput();
    Instant analyzedAt = entry.analyzedAt();
    body.writeLong(analyzedAt.getEpochSecond());
    body.writeInt(analyzedAt.getNano());
    writeText(body, entry.sourceTag(), "a source tag");
    body.writeByte(entry.table().size());
    entry.table().forEach(part -> writeText(body, part, "each part of a table's name"));
    body.write(TableSummary.of(entry.statistics()).toBytes());
    return withHeader(body.toByteArray());
  }

  private static void writeText(ByteArrayDataOutput out, String text, String role) {
    checkArgument(
        text.length() <= MAX_TEXT_LENGTH,
        "%s may have at most %s characters",
        role,
        MAX_TEXT_LENGTH);
    out.writeUTF(text);
  }

  static byte[] withHeader(byte[] body) {
    return ByteBuffer.allocate(HEADER_BYTES + body.length)
        .putInt(MAGIC)
        .putShort((short) VERSION)
        .putInt(body.length)
        .putInt(checksum(body, 0))
        .put(body)
        .array();
  }

  /**
   * Checks a file's first bytes against its size, so that a file is read whole only if it may be
   * ours.
   *
   * @throws IllegalArgumentException with what is wrong
   */
  static void checkHeader(byte[] start, long fileSize) {
    ByteBuffer header = ByteBuffer.wrap(start);
    checkArgument(start.length < 4 || header.getInt() == MAGIC, "it is not a statistics file");
    checkArgument(start.length >= HEADER_BYTES, "it is cut off after %s bytes", start.length);
    int version = Short.toUnsignedInt(header.getShort());
    checkArgument(
        version <= VERSION,
        "a newer release wrote it (format %s; this one reads up to %s)",
        version,
        VERSION);
    int length = header.getInt();
    checkArgument(version > 0 && length >= 0 && length <= MAX_BODY_BYTES, "its header is damaged");
    long size = (long) HEADER_BYTES + length;
    checkArgument(fileSize >= size, "it is cut off after %s of %s bytes", fileSize, size);
    checkArgument(fileSize == size, "it is damaged: it has %s bytes, not %s", fileSize, size);
  }

  /**
   * Reads a whole file.
   *
   * @throws IllegalArgumentException with what is wrong
   */
  static CatalogEntry read(byte[] file) {
    checkHeader(file, file.length);
    checkArgument(
        ByteBuffer.wrap(file).getInt(HEADER_BYTES - Integer.BYTES) == checksum(file, HEADER_BYTES),
        "it is damaged: its checksum is wrong");
    DataInputStream body =
        new DataInputStream(
            new ByteArrayInputStream(file, HEADER_BYTES, file.length - HEADER_BYTES));
    try {
      Instant analyzedAt = Instant.ofEpochSecond(body.readLong(), body.readInt());
      String sourceTag = body.readUTF();
      List<String> table = new ArrayList<>();
      for (int parts = body.readUnsignedByte(); parts > 0; parts--) {
        table.add(body.readUTF());
      }
      return new CatalogEntry(
          table, TableSummary.fromBytes(body.readAllBytes()), analyzedAt, sourceTag);
    } catch (IOException | DateTimeException | ArithmeticException e) {
      throw new IllegalArgumentException("it is damaged: " + e, e);
    }
  }

  private static int checksum(byte[] bytes, int from) {
    CRC32C checksum = new CRC32C();
    checksum.update(bytes, from, bytes.length - from);
    return (int) checksum.getValue();
  }
}
