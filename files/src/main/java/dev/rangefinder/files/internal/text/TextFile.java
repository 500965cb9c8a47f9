package dev.rangefinder.files.internal.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.base.Throwables;
import com.google.common.io.CharSource;
import dev.rangefinder.files.internal.io.ByteRange;
import dev.rangefinder.files.internal.io.FileErrors;
import dev.rangefinder.files.internal.io.LocalFile;
import dev.rangefinder.files.table.DataFileException;
import dev.rangefinder.files.table.StoredFile;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.LineNumberReader;
import java.io.Reader;
import java.io.Serializable;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The characters of a file, or of some of its lines. This is the one place that unzips and decodes.
 */
public final class TextFile extends CharSource implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int HEAD_LENGTH = 1 << 18;
  private static final int BUFFER_SIZE = 1 << 16;
  private static final char BYTE_ORDER_MARK = '\ufeff';
  private static final char REPLACEMENT = '\ufffd';
  private static final String GZIP = "\u001f\u008b";

  private final StoredFile file;
  private final String charset;
  private final long start;
  private final long end;

  private TextFile(StoredFile file, String charset, long start, long end) {
    this.file = file;
    this.charset = charset;
    this.start = start;
    this.end = end;
  }

  private TextFile(StoredFile file, Charset charset) {
    this(file, charset.name(), 0, Long.MAX_VALUE);
  }

  /** Returns a file as UTF-8 or UTF-16, whichever its first bytes show. */
  public static TextFile asUnicode(StoredFile stored) {
    TextFile file = new TextFile(stored, UTF_8);
    try (InputStream in = file.bytes()) {
      int first = in.read();
      int second = in.read();
      if ((first == 0xff && second == 0xfe) || (first > 0 && second == 0)) {
        return new TextFile(stored, UTF_16LE);
      }
      if (first == 'P' && second == 'K' && in.read() == 3) {
        throw FileErrors.of(stored.path(), "this is a zip archive or a workbook; save it as CSV");
      }
      boolean isBigEndian = (first == 0xfe && second == 0xff) || (first == 0 && second > 0);
      return isBigEndian ? new TextFile(stored, UTF_16BE) : file;
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  /** Returns the whole text of a Unicode file, which may be a pipe. */
  public static String contentOf(Path path) {
    boolean isPlain = Files.isRegularFile(path);
    StoredFile stored = new LocalFile(path);
    TextFile file = isPlain ? asUnicode(stored) : new TextFile(stored, UTF_8);
    try {
      return isPlain ? file.read() : withoutMark(Files.readString(path));
    } catch (IOException e) {
      throw isPlain ? file.failure(e) : FileErrors.unreadable(path, e);
    }
  }

  /** Returns a text without the byte-order mark that it may start with. */
  private static String withoutMark(String text) {
    return CharMatcher.is(BYTE_ORDER_MARK).trimLeadingFrom(text);
  }

  /**
   * Applies a reader to this file and, if the file is not Unicode, again in the user's encoding or
   * in the Western one. The reader is also given a warning about that, or none.
   */
  <T> T decoded(@Nullable String encoding, BiFunction<TextFile, List<String>, T> reader) {
    try {
      return reader.apply(this, List.of());
    } catch (DataFileException e) {
      if (!(e.getCause() instanceof CharacterCodingException)) {
        throw e;
      } else if (encoding != null) {
        return reader.apply(new TextFile(file, Charset.forName(encoding)), List.of());
      } else if (!charset.equals(UTF_8.name()) || !isWestern()) {
        throw e;
      }
      String warning =
          "%s: the text is not UTF-8, so it is read as %s. If its accents look wrong, say --encoding"
              .formatted(path(), WesternText.CHARSET);
      return reader.apply(new TextFile(file, WesternText.CHARSET), List.of(warning));
    }
  }

  private boolean isWestern() {
    try (InputStream in = bytes()) {
      return WesternText.isPlain(in);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Cuts the file after line feeds into pieces of about a size, if its bytes allow that. */
  List<TextFile> pieces(long size) {
    try {
      long length = file.size();
      if (length <= size
          || ByteRange.startOf(file, GZIP.length()).equals(GZIP)
          || !charset.equals(UTF_8.name())) {
        return List.of(this);
      }
      List<TextFile> pieces = new ArrayList<>();
      for (long from = 0; from < length; ) {
        // The first piece holds the whole head, and so the header.
        long to = endOfLine(from + Math.max(size, from == 0 ? 4L * HEAD_LENGTH : 0), length);
        pieces.add(new TextFile(file, charset, from, to));
        from = to;
      }
      return pieces;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private long endOfLine(long from, long length) throws IOException {
    try (InputStream in = new BufferedInputStream(new ByteRange(file.open(), from, length))) {
      long position = from + 1;
      for (int next = in.read(); next >= 0 && next != '\n'; next = in.read()) {
        position++;
      }
      return Math.min(position, length);
    }
  }

  /** Whether this text is at the start of its file. */
  boolean isFirstPiece() {
    return start == 0;
  }

  private InputStream bytes() throws IOException {
    InputStream in = new BufferedInputStream(new ByteRange(file.open(), start, end), BUFFER_SIZE);
    try {
      in.mark(2);
      boolean zipped = isFirstPiece() && (in.read() | in.read() << 8) == GZIPInputStream.GZIP_MAGIC;
      in.reset();
      return zipped ? new GZIPInputStream(in, BUFFER_SIZE) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  String path() {
    return file.path();
  }

  /** Opens the text after any byte-order mark. Bytes that are not in the encoding fail a read. */
  @Override
  public Reader openStream() throws IOException {
    Reader text =
        new BufferedReader(
            new InputStreamReader(bytes(), Charset.forName(charset).newDecoder()), BUFFER_SIZE);
    try {
      text.mark(1);
      if (text.read() != BYTE_ORDER_MARK || !isFirstPiece()) {
        text.reset();
      }
      return text;
    } catch (IOException e) {
      text.close();
      throw e;
    }
  }

  /** The start of the text, one character for each byte unless it is UTF-16. */
  String glimpse() {
    return (charset.equals(UTF_8.name()) ? new TextFile(file, StandardCharsets.ISO_8859_1) : this)
        .head();
  }

  /** The start of the text, enough to tell its layout. An empty file is refused. */
  String head() {
    try (Reader text = openStream()) {
      char[] head = new char[HEAD_LENGTH];
      int length = 0;
      for (int count = 0; count >= 0 && length < head.length; ) {
        count = text.read(head, length, head.length - length);
        length += Math.max(count, 0);
      }
      String start = new String(head, 0, length);
      if (length < head.length && start.isBlank()) {
        throw FileErrors.of(path(), "the file is empty");
      }
      return start;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Puts a failure to read into the user's words. */
  DataFileException failure(Exception failure) {
    Throwable cause = Throwables.getRootCause(failure);
    String problem;
    if (cause instanceof CharacterCodingException) {
      problem =
          ", line %d: the text is not %s. Name its encoding, as in --encoding windows-1252"
              .formatted(firstUndecodableLine(), charset);
    } else if (cause instanceof EOFException) {
      problem = ": the gzipped data is cut off";
    } else {
      return FileErrors.unreadable(path(), cause);
    }
    return new DataFileException(path() + problem, cause);
  }

  private int firstUndecodableLine() {
    try (LineNumberReader text =
        new LineNumberReader(new InputStreamReader(bytes(), Charset.forName(charset)))) {
      int next;
      do {
        next = text.read();
      } while (next >= 0 && next != REPLACEMENT);
      return text.getLineNumber() + 1;
    } catch (IOException e) {
      throw failure(e);
    }
  }
}
