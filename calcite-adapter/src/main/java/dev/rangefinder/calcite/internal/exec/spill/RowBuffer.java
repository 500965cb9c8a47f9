package dev.rangefinder.calcite.internal.exec.spill;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows that are added once and then read any number of times, in their order. Those past a limit on
 * memory go to a temporary file, which closing removes.
 */
public final class RowBuffer implements AutoCloseable {
  private static final int IO_BYTES = 64 * 1024;

  private final List<Object[]> inMemory = new ArrayList<>();
  private final ValueCodec codec = new ValueCodec();
  private RowSizes sizes = RowSizes.sharingShapes();
  private long freeBytes;
  private long rowsInFile;
  private @Nullable FileChannel file;
  private @Nullable DataOutputStream writer;

  /** Makes a buffer that keeps so many bytes of rows in memory. */
  public RowBuffer(long memory) {
    this.freeBytes = memory;
  }

  /** Adds a row, which must not change afterwards. */
  public void add(Object[] row) {
    freeBytes -= freeBytes < 0 ? 0 : sizes.add(row);
    if (freeBytes >= 0) {
      inMemory.add(row);
      return;
    }
    try {
      codec.write(row, writer());
      rowsInFile++;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Reads the remaining rows of an input, closes it, and returns a source that owns them. */
  public static RowSource drain(RowSource input, long memory) {
    RowBuffer buffer = new RowBuffer(memory);
    try (input) {
      for (Object[] row = input.next(); row != null; row = input.next()) {
        buffer.add(row);
      }
      return buffer.read(buffer::close);
    } catch (RuntimeException e) {
      buffer.close();
      throw e;
    }
  }

  /** Starts to read the rows. Only the latest reading may be used. */
  public RowSource read() {
    return read(() -> {});
  }

  private RowSource read(Runnable onClose) {
    Iterator<Object[]> first = inMemory.iterator();
    DataInputStream rest = reader();
    return new RowSource() {
      private long unread = rowsInFile;

      @Override
      public Object @Nullable [] next() {
        if (first.hasNext()) {
          return first.next();
        }
        try {
          return rest != null && unread-- > 0 ? (Object[]) codec.read(rest) : null;
        } catch (IOException e) {
          throw failure(e);
        }
      }

      @Override
      public void close() {
        onClose.run();
      }
    };
  }

  @Override
  public void close() {
    inMemory.clear();
    sizes = RowSizes.sharingShapes();
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private DataOutputStream writer() throws IOException {
    if (writer == null) {
      // Where the system allows, the name goes at once, so that not even a crash leaves a file.
      file =
          FileChannel.open(
              Files.createTempFile("rangefinder-", ".rows"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
      writer =
          new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file), IO_BYTES));
    }
    return writer;
  }

  private @Nullable DataInputStream reader() {
    if (file == null) {
      return null;
    }
    try {
      writer().flush();
      return new DataInputStream(
          new BufferedInputStream(Channels.newInputStream(file.position(0)), IO_BYTES));
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static UncheckedIOException failure(IOException cause) {
    return new UncheckedIOException(
        "cannot keep rows that exceed memory in %s (java.io.tmpdir): %s"
            .formatted(System.getProperty("java.io.tmpdir"), cause),
        cause);
  }
}
