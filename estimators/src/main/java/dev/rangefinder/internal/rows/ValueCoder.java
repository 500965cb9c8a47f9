package dev.rangefinder.internal.rows;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.math.LongMath;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.io.Coder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Codes a column of numbers or texts: its distinct values in ascending order, each by how it
 * differs from the last, and then each row's index among them. Each method serves both directions,
 * and ignores the values that it is given when it reads.
 */
record ValueCoder(Coder coder, int rows) {
  /** Longer texts are kept by their start. */
  static final int MAX_TEXT = 256;

  private static final int MAX_DECIMALS = 9;

  /** A number with more decimals loses this many bits, which leaves it eight digits. */
  private static final int DROPPED_BITS = 24;

  /** Where values seldom repeat, only this many bits of an index are worth predicting. */
  private static final int PREDICTED_BITS = 4;

  private static final int BYTE_VALUES = 256;

  SampleColumn wholes(List<? extends @Nullable Object> values) {
    SampleColumn column = SampleColumn.of(values);
    long[] given = Arrays.stream(column.values()).mapToLong(value -> (Long) value).toArray();
    WholeNumbers head = new WholeNumbers(coder);
    WholeNumbers steps = new WholeNumbers(coder);
    Object[] coded = new Object[head.codeAtMost(given.length, rows)];
    long unit = head.code(commonStep(given));
    long last = head.codeSigned(given.length == 0 ? 0 : given[0]);
    for (int i = 0; i < coded.length; i++) {
      if (i > 0) {
        last +=
            unit
                * (1
                    + steps.code(
                        coder.isReading() ? 0 : Long.divideUnsigned(given[i] - last, unit) - 1));
      }
      coded[i] = last;
    }
    return indexed(coded, column);
  }

  /** Times are mostly whole seconds or minutes. */
  private static long commonStep(long[] ascending) {
    long step = 0;
    for (int i = 1; i < ascending.length; i++) {
      long gap = ascending[i] - ascending[i - 1];
      step = gap < 0 ? 1 : LongMath.gcd(step, gap);
    }
    return Math.max(1, step);
  }

  SampleColumn reals(List<? extends @Nullable Object> values) {
    int decimals = new WholeNumbers(coder).codeAtMost(decimalsOf(values), MAX_DECIMALS + 1);
    double power = Math.pow(10, decimals);
    boolean isDecimal = decimals <= MAX_DECIMALS;
    return wholes(
            SampleColumn.mapped(
                values,
                value ->
                    value instanceof Double real
                        ? (Long) (isDecimal ? Math.round(real * power) : rank(real))
                        : null))
        .map(whole -> isDecimal ? (Long) whole / power : unrank((Long) whole));
  }

  private static int decimalsOf(List<? extends @Nullable Object> values) {
    int decimals = 0;
    double power = 1;
    for (Object value : values) {
      while (value instanceof Double real
          && decimals <= MAX_DECIMALS
          && !(Math.abs(real * power) < 0x1p52 && Math.round(real * power) / power == real)) {
        decimals++;
        power *= 10;
      }
    }
    return decimals;
  }

  /** A number as a column of many decimals keeps it. */
  static double rounded(double real) {
    return unrank(rank(real));
  }

  /** A whole number that rises with a real one. */
  private static long rank(double real) {
    long size =
        (Double.doubleToLongBits(Math.abs(real)) + (1L << (DROPPED_BITS - 1))) >>> DROPPED_BITS;
    return real < 0 ? -size : size;
  }

  private static double unrank(long rank) {
    return Math.copySign(Double.longBitsToDouble(Math.abs(rank) << DROPPED_BITS), (double) rank);
  }

  SampleColumn texts(List<? extends @Nullable Object> values) {
    SampleColumn column = SampleColumn.of(values);
    WholeNumbers shared = new WholeNumbers(coder);
    Object[] coded = new Object[new WholeNumbers(coder).codeAtMost(column.values().length, rows)];
    TextModel model = new TextModel(coder);
    byte[] last = {};
    for (int i = 0; i < coded.length; i++) {
      byte[] given =
          coder.isReading() ? last : ((String) column.values()[i]).getBytes(StandardCharsets.UTF_8);
      int differsAt = Arrays.mismatch(last, given);
      last =
          model.code(
              given, last, shared.codeAtMost(differsAt < 0 ? last.length : differsAt, last.length));
      coded[i] = new String(last, StandardCharsets.UTF_8);
    }
    return indexed(coded, column);
  }

  private SampleColumn indexed(Object[] values, SampleColumn given) {
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(0, values.length - 1));
    int plainBits = 3 * values.length > 2 * rows ? Math.max(0, bits - PREDICTED_BITS) : 0;
    int[] contexts = new int[1 << (bits - plainBits)];
    int[] codes = new int[rows];
    for (int row = 0; row < rows; row++) {
      int index = coder.isReading() ? 0 : given.codes()[row];
      if (coder.bit(index < 0, contexts, 0)) {
        codes[row] = -1;
        continue;
      }
      codes[row] = coder.symbol(index >> plainBits, bits - plainBits, contexts, 0);
      for (int shift = plainBits - 1; shift >= 0; shift--) {
        codes[row] = 2 * codes[row] + (coder.evenBit((index >> shift & 1) != 0) ? 1 : 0);
      }
      checkArgument(codes[row] < values.length, "a sampled row has no such value");
    }
    return new SampleColumn(values, codes);
  }

  /** Predicts each byte of a text from the one before it. */
  private record TextModel(Coder coder, int[] contexts) {
    /** UTF-8 never holds this byte. */
    private static final int END = 0xFF;

    TextModel(Coder coder) {
      this(coder, new int[2 * BYTE_VALUES * BYTE_VALUES]);
    }

    byte[] code(byte[] given, byte[] last, int shared) {
      ByteWriter text = new ByteWriter().writeRaw(Arrays.copyOf(last, shared));
      // The first new byte is a little above the one that it replaces.
      int context =
          shared < last.length
              ? BYTE_VALUES + (last[shared] & 0xFF)
              : shared > 0 ? last[shared - 1] & 0xFF : END;
      while (true) {
        context =
            coder.symbol(
                text.size() < given.length ? given[text.size()] & 0xFF : END,
                Byte.SIZE,
                contexts,
                context * BYTE_VALUES);
        if (context == END) {
          return text.toBytes();
        }
        checkArgument(text.size() < 3 * MAX_TEXT, "a sampled text is too long");
        text.writeByte(context);
      }
    }
  }
}
