package dev.rangefinder.cli.internal.file;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A file cannot be read as a table. The message names the place and the cause. */
public final class DataFileException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  DataFileException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  DataFileException(Path file, String problem) {
    super(file + ": " + problem);
  }

  DataFileException(Path file, long line, String problem) {
    super(file + ", line " + line + ": " + problem);
  }

  DataFileException(Path file, long line, String column, String problem) {
    super(at(file, line, column) + problem);
  }

  static String at(Path file, long line, String column) {
    return file + ", line " + line + ", column " + column + ": ";
  }
}
