package dev.rangefinder.files.internal.io;

import dev.rangefinder.files.table.DataFileException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** Words the faults of files: first where, then what. */
public final class FileErrors {
  /** Stands for the line of a value whose source has no lines, or does not count them. */
  public static final long NO_LINE = 0;

  /** The most columns that a table may have, in any format. */
  public static final int MOST_COLUMNS = 4096;

  public static final String TOO_WIDE = "a table may have at most " + MOST_COLUMNS + " columns";

  private FileErrors() {}

  /** A failure of the file system. */
  public static DataFileException unreadable(Object file, Throwable failure) {
    String problem = failure.getMessage();
    if (failure instanceof NoSuchFileException) {
      problem = "there is no such file";
    } else if (failure instanceof AccessDeniedException) {
      problem = "permission to read it is denied";
    }
    return new DataFileException(file + ": " + problem, failure);
  }

  /** Says that something did not fit in the heap, and how large that is. */
  public static String outOfMemory(String what) {
    return "out of memory while reading %s; the heap's limit is %d MB. Allow more, as in JAVA_OPTS=-Xmx8g"
        .formatted(what, Runtime.getRuntime().maxMemory() >> 20);
  }

  /** A fault of a value in a format that has rows but no lines. They count from 1. */
  public static DataFileException inRow(Object file, long row, String column, String problem) {
    return of(file + ", row " + row, NO_LINE, column, problem);
  }

  /** A fault of a whole file. */
  public static DataFileException of(Object file, String problem) {
    return new DataFileException(file + ": " + problem, null);
  }

  /** A fault of a line. */
  public static DataFileException of(Object file, long line, String problem) {
    return of(file + ", line " + line, problem);
  }

  /** A fault of a value. */
  public static DataFileException of(Object file, long line, String column, String problem) {
    return new DataFileException(at(file, line, column) + problem, null);
  }

  /** The start of a message about a value. */
  public static String at(Object file, long line, String column) {
    return file + (line == NO_LINE ? "" : ", line " + line) + ", column " + column + ": ";
  }
}
