package dev.rangefinder.files.internal.io;

import dev.rangefinder.files.table.StoredFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/** Some bytes of an open file, as a stream. Closing it closes the file. */
public final class ByteRange extends InputStream {
  private final StoredFile.Handle file;
  private final long end;
  private long position;

  public ByteRange(StoredFile.Handle file, long start, long end) {
    this.file = file;
    this.position = start;
    this.end = end;
  }

  /** Returns the first bytes of a file, one character for each. */
  public static String startOf(StoredFile file, int length) {
    try (InputStream in = new ByteRange(file.open(), 0, length)) {
      return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw FileErrors.unreadable(file.path(), e);
    }
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    if (length == 0 || position >= end) {
      return length == 0 ? 0 : -1;
    }
    int count = file.read(position, buffer, offset, (int) Math.min(length, end - position));
    position += Math.max(count, 0);
    return count;
  }

  /** Gzip looks for another member only if this says that bytes may follow. */
  @Override
  public int available() {
    return position < end ? 1 : 0;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
