package dev.rangefinder.cli.internal.file;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.base.Throwables;
import com.google.common.io.CharSource;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.LineNumberReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** The characters of a file. This is the one place that unzips and decodes. */
public final class TextFile extends CharSource {
  private static final int HEAD_LENGTH = 1 << 18;
  private static final int BUFFER_SIZE = 1 << 16;
  private static final char BYTE_ORDER_MARK = '\ufeff';
  private static final char REPLACEMENT = '\ufffd';

  private final Path path;
  private final Charset charset;

  private TextFile(Path path, Charset charset) {
    this.path = path;
    this.charset = charset;
  }

  /** Returns the whole text of a Unicode file, which may be a pipe. */
  public static String contentOf(Path path) {
    TextFile file = new TextFile(path, Files.isRegularFile(path) ? unicodeOf(path) : UTF_8);
    try {
      return Files.isRegularFile(path) ? file.read() : withoutMark(Files.readString(path));
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  /** Returns a text without the byte-order mark that it may start with. */
  public static String withoutMark(String text) {
    return CharMatcher.is(BYTE_ORDER_MARK).trimLeadingFrom(text);
  }

  /** Applies a reader to a file as Unicode and, if it is not that, in the user's encoding. */
  static <T> T read(Path path, @Nullable Charset encoding, Function<TextFile, T> reader) {
    try {
      return reader.apply(new TextFile(path, unicodeOf(path)));
    } catch (DataFileException e) {
      if (encoding != null && e.getCause() instanceof CharacterCodingException) {
        return reader.apply(new TextFile(path, encoding));
      }
      throw e;
    }
  }

  private static Charset unicodeOf(Path path) {
    try (InputStream in = unzipped(path)) {
      int first = in.read();
      int second = in.read();
      if ((first == 0xff && second == 0xfe) || (first > 0 && second == 0)) {
        return UTF_16LE;
      }
      if (first == 'P' && second == 'K' && in.read() == 3) {
        throw new DataFileException(path, "this is a zip archive or a workbook; save it as CSV");
      }
      return (first == 0xfe && second == 0xff) || (first == 0 && second > 0) ? UTF_16BE : UTF_8;
    } catch (IOException e) {
      throw new TextFile(path, UTF_8).failure(e);
    }
  }

  private static InputStream unzipped(Path path) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(path), BUFFER_SIZE);
    try {
      in.mark(2);
      boolean zipped = (in.read() | in.read() << 8) == GZIPInputStream.GZIP_MAGIC;
      in.reset();
      return zipped ? new GZIPInputStream(in, BUFFER_SIZE) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  Path path() {
    return path;
  }

  /** Opens the text after any byte-order mark. Bytes that are not in the encoding fail a read. */
  @Override
  public Reader openStream() throws IOException {
    Reader text =
        new BufferedReader(
            new InputStreamReader(unzipped(path), charset.newDecoder()), BUFFER_SIZE);
    try {
      text.mark(1);
      if (text.read() != BYTE_ORDER_MARK) {
        text.reset();
      }
      return text;
    } catch (IOException e) {
      text.close();
      throw e;
    }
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
        throw new DataFileException(path, "the file is empty");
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
    } else if (cause instanceof NoSuchFileException) {
      problem = ": there is no such file";
    } else if (cause instanceof AccessDeniedException) {
      problem = ": permission to read it is denied";
    } else if (cause instanceof EOFException) {
      problem = ": the gzipped data is cut off";
    } else {
      problem = ": " + cause.getMessage();
    }
    return new DataFileException(path + problem, cause);
  }

  private int firstUndecodableLine() {
    try (LineNumberReader text =
        new LineNumberReader(new InputStreamReader(unzipped(path), charset))) {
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
