package dev.rangefinder.files.table;

import org.jspecify.annotations.Nullable;

/** A file cannot be read as a table. The message names the file and the cause. */
public final class DataFileException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Takes a message for the user, and the failure behind it if there is one. */
  public DataFileException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
