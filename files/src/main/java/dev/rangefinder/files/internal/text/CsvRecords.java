package dev.rangefinder.files.internal.text;

import com.google.common.base.Throwables;
import com.google.common.io.CharSource;
import de.siegmar.fastcsv.reader.CloseableIterator;
import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordType;
import dev.rangefinder.files.internal.io.FileErrors;
import java.io.IOException;
import java.io.Reader;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A cursor over the records of delimited text, which passes over those that hold nothing. */
final class CsvRecords implements AutoCloseable {
  static final int LONGEST_FIELD = 1 << 26;

  /**
   * A last record of our own. If a field swallows it, a quote was never closed. It is half of a
   * surrogate pair, in which no decoded text ends.
   */
  private static final String END = "\ud800";

  private final TextFile file;
  private final FieldBuffer fields = new FieldBuffer();
  private final CloseableIterator<FieldBuffer> records;

  /**
   * How fields are set apart.
   *
   * @param padded whether spaces may stand around the quotes of a field
   */
  record Dialect(char separator, boolean padded) implements Serializable {}

  CsvRecords(TextFile file, CharSource text, Dialect dialect) {
    this.file = file;
    try {
      Reader reader = CharSource.concat(text, CharSource.wrap("\n" + END)).openStream();
      this.records =
          CsvReader.builder()
              .fieldSeparator(dialect.separator())
              .trimWhitespacesAroundQuotes(dialect.padded())
              .allowExtraFields(true)
              .allowMissingFields(true)
              .maxBufferSize(LONGEST_FIELD)
              .build(fields, reader)
              .iterator();
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  /** Moves to the next record, and returns whether there is one. */
  boolean next() {
    do {
      if (!advance()) {
        return false;
      }
      String last = fields.values[fields.size - 1];
      if (last != null && last.endsWith(END)) {
        if (last.equals(END)) {
          return false;
        }
        throw FileErrors.of(file.path(), line(), "a quote is opened and never closed");
      }
    } while (fields.holdsNothing());
    return true;
  }

  private boolean advance() {
    try {
      return records.hasNext() && records.next() != null;
    } catch (UncheckedIOException e) {
      throw file.failure(e);
    } catch (CsvParseException | OutOfMemoryError e) {
      throw FileErrors.of(file.path(), line(), problemOf(Throwables.getRootCause(e)));
    }
  }

  private static String problemOf(Throwable cause) {
    String message = String.valueOf(cause.getMessage());
    if (cause instanceof OutOfMemoryError) {
      return FileErrors.outOfMemory("this record");
    }
    return message.contains("buffer size")
        ? "a field is longer than " + LONGEST_FIELD + " characters; is a quote left open?"
        : message;
  }

  /** After the last record, the number of line ends in the text. */
  long lineEnds() {
    return fields.line - 2;
  }

  /** The line on which the record starts, from 1. */
  long line() {
    return fields.line;
  }

  int size() {
    return fields.size;
  }

  /** Returns a field, or null if it is empty or an unquoted {@code NULL} or {@code \N}. */
  @Nullable String field(int index) {
    return fields.values[index];
  }

  @Override
  public void close() {
    try {
      records.close();
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  /** Takes the fields from the parser into one array, which every record reuses. */
  private static final class FieldBuffer extends CsvCallbackHandler<FieldBuffer> {
    private @Nullable String[] values = new String[16];
    private int size;
    private long line;
    private boolean blank;
    private boolean lastIsQuoted;

    @Override
    protected void beginRecord(long startingLine) {
      line = startingLine;
      size = 0;
      blank = true;
      lastIsQuoted = false;
    }

    @Override
    protected void addField(char[] buffer, int offset, int length, boolean quoted) {
      if (size == FileErrors.MOST_COLUMNS) {
        throw new CsvParseException(FileErrors.TOO_WIDE);
      }
      if (size == values.length) {
        values = Arrays.copyOf(values, 2 * size);
      }
      String text = quoted ? new String(buffer, offset, length) : trimmed(buffer, offset, length);
      blank &= text.isEmpty();
      lastIsQuoted = quoted;
      boolean missing = text.isEmpty() || (!quoted && (text.equals("NULL") || text.equals("\\N")));
      values[size++] = missing ? null : text;
    }

    /** Two quotes alone are how a row of one empty field is told from a blank line. */
    boolean holdsNothing() {
      return blank && !(size == 1 && lastIsQuoted);
    }

    private static String trimmed(char[] buffer, int offset, int length) {
      int start = offset;
      int end = offset + length;
      while (start < end && isPadding(buffer[start])) {
        start++;
      }
      while (start < end && isPadding(buffer[end - 1])) {
        end--;
      }
      return new String(buffer, start, end - start);
    }

    private static boolean isPadding(char c) {
      return c == ' ' || c == '\t' || c == 0;
    }

    @Override
    protected void setComment(char[] buffer, int offset, int length) {
      setEmpty();
    }

    @Override
    protected void setEmpty() {
      values[size++] = null;
    }

    @Override
    protected RecordType getRecordType() {
      return RecordType.DATA;
    }

    @Override
    protected int getFieldCount() {
      return size;
    }

    @Override
    protected FieldBuffer buildRecord() {
      return this;
    }
  }
}
