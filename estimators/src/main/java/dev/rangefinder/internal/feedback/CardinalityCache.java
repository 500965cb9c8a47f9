package dev.rangefinder.internal.feedback;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.primitives.Longs;
import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import java.util.Arrays;
import java.util.OptionalDouble;

/**
 * The true sizes of queries that have run, by fingerprint, newest first.
 *
 * @param entries each a fingerprint in its upper half and the bits of a float in its lower
 */
record CardinalityCache(long[] entries) {
  static final CardinalityCache NONE = new CardinalityCache(new long[0]);

  OptionalDouble get(long fingerprint) {
    return Arrays.stream(entries)
        .filter(entry -> isFor(entry, fingerprint))
        .mapToDouble(CardinalityCache::rows)
        .findFirst();
  }

  CardinalityCache with(long fingerprint, double rows) {
    long entry = (fingerprint >> 32 << 32) | Float.floatToIntBits((float) rows);
    return Longs.contains(entries, entry)
        ? this
        : new CardinalityCache(Longs.concat(new long[] {entry}, without(fingerprint).entries));
  }

  CardinalityCache without(long fingerprint) {
    return get(fingerprint).isEmpty()
        ? this
        : new CardinalityCache(
            Arrays.stream(entries).filter(e -> !isFor(e, fingerprint)).toArray());
  }

  /** The newest entries that fit in so many bytes. */
  CardinalityCache fit(int bytes) {
    return storedBytes() <= bytes
        ? this
        : new CardinalityCache(Arrays.copyOf(entries, bytes / Long.BYTES));
  }

  int storedBytes() {
    return entries.length * Long.BYTES;
  }

  void write(ByteWriter out) {
    out.writeUnsigned(entries.length);
    Arrays.stream(entries).forEach(out::writeLong);
  }

  static CardinalityCache read(ByteReader in) {
    long[] entries = new long[(int) in.readAtMost(in.remaining() / Long.BYTES)];
    for (int i = 0; i < entries.length; i++) {
      entries[i] = in.readLong();
      checkArgument(
          rows(entries[i]) >= 0 && Double.isFinite(rows(entries[i])), "a size is impossible");
    }
    return new CardinalityCache(entries);
  }

  private static boolean isFor(long entry, long fingerprint) {
    return (entry >> 32) == (fingerprint >> 32);
  }

  private static double rows(long entry) {
    return Float.intBitsToFloat((int) entry);
  }
}
