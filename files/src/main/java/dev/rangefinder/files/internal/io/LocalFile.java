package dev.rangefinder.files.internal.io;

import dev.rangefinder.files.table.StoredFile;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file of this machine. */
public record LocalFile(String path) implements StoredFile {
  public LocalFile(Path path) {
    this(path.toString());
  }

  @Override
  public long size() throws IOException {
    return Files.size(Path.of(path));
  }

  @Override
  public Handle open() throws IOException {
    // This names the cause of a failure by its class, which RandomAccessFile does not.
    Path.of(path).getFileSystem().provider().checkAccess(Path.of(path), AccessMode.READ);
    // A channel would be closed by the interrupt that cancels an analysis, and blame the file.
    RandomAccessFile file = new RandomAccessFile(path, "r");
    return new Handle() {
      @Override
      public int read(long position, byte[] buffer, int offset, int length) throws IOException {
        file.seek(position);
        return file.read(buffer, offset, length);
      }

      @Override
      public void close() throws IOException {
        file.close();
      }
    };
  }
}
