package dev.rangefinder.internal.rows;

import dev.rangefinder.internal.survey.Hashes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hashes of join keys, which are equal for equal values of any numeric type, in any process. */
public final class KeyHashes {
  /** The hash of a key that holds a NULL, and so joins nothing. */
  public static final long NULL = 0;

  private KeyHashes() {}

  /** The hash of some columns of a row. */
  public static long of(@Nullable Object[] row, List<Integer> columns) {
    long hash = 0;
    for (int i = 0; i < columns.size(); i++) {
      Object value = row[columns.get(i)];
      if (value == null) {
        return NULL;
      }
      hash = Hashes.mix(hash + of(value));
    }
    return hash;
  }

  /** The hash of one value. */
  public static long of(Object value) {
    if (value instanceof String text) {
      long hash = text.length();
      hash = Math.min(hash, ValueCoder.MAX_TEXT);
      for (int i = 0; i < text.length() && i < ValueCoder.MAX_TEXT; i++) {
        hash = (hash ^ text.charAt(i)) * 0x100000001B3L;
      }
      return Hashes.mix(hash);
    } else if (value instanceof Number number) {
      return number.longValue() == number.doubleValue()
          ? number.longValue()
          : Double.doubleToLongBits(number.doubleValue());
    }
    return value.hashCode();
  }
}
