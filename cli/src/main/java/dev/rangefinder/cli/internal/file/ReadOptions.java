package dev.rangefinder.cli.internal.file;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * The user's answers to what a file may leave open. Each is used only where the file does.
 *
 * @param encoding the encoding of files that are neither UTF-8 nor UTF-16
 * @param decimal how to read {@code 1,234}
 * @param dateOrder how to read {@code 01/02/2024}
 */
public record ReadOptions(
    @Nullable Charset encoding, @Nullable Decimal decimal, @Nullable DateOrder dateOrder) {
  /** No answers: a file that leaves a question open is refused. */
  public static final ReadOptions NONE = new ReadOptions(null, null, null);

  /** The mark before the fraction of a number. */
  public enum Decimal {
    POINT,
    COMMA
  }

  /** Whether the day or the month comes first. */
  public enum DateOrder {
    DMY,
    MDY
  }
}
