package dev.rangefinder.files.table;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;

/** The bytes of a file, wherever it is kept. A cluster implements this for its file system. */
public interface StoredFile extends Serializable {
  /** The path, as messages show it. Its last part tells the format. */
  String path();

  /** The number of bytes. */
  long size() throws IOException;

  /** Opens the file for one thread. */
  Handle open() throws IOException;

  /** An open file. */
  interface Handle extends Closeable {
    /** Reads some bytes from a position, and returns how many, or -1 at the end. */
    int read(long position, byte[] buffer, int offset, int length) throws IOException;
  }
}
