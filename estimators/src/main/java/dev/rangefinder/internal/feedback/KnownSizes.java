package dev.rangefinder.internal.feedback;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.primitives.Longs;
import dev.rangefinder.internal.io.ByteReader;
import dev.rangefinder.internal.io.ByteWriter;
import java.util.Arrays;
import java.util.OptionalDouble;

/**
 * The true sizes of queries that have run, by fingerprint, newest first.
 *
 * @param entries each a fingerprint in its upper half and the bits of a float in its lower
 */
record KnownSizes(long[] entries) {
  static final KnownSizes NONE = new KnownSizes(new long[0]);

  OptionalDouble get(long fingerprint) {
    return Arrays.stream(entries)
        .filter(entry -> isFor(entry, fingerprint))
        .mapToDouble(KnownSizes::rows)
        .findFirst();
  }

  KnownSizes with(long fingerprint, double rows) {
    long entry = (fingerprint >> 32 << 32) | Float.floatToIntBits((float) rows);
    return Longs.contains(entries, entry)
        ? this
        : new KnownSizes(Longs.concat(new long[] {entry}, without(fingerprint).entries));
  }

  KnownSizes without(long fingerprint) {
    return get(fingerprint).isEmpty()
        ? this
        : new KnownSizes(Arrays.stream(entries).filter(e -> !isFor(e, fingerprint)).toArray());
  }

  /** The newest entries that fit in so many bytes. */
  KnownSizes fit(int bytes) {
    return size() <= bytes ? this : new KnownSizes(Arrays.copyOf(entries, bytes / Long.BYTES));
  }

  int size() {
    return entries.length * Long.BYTES;
  }

  void write(ByteWriter out) {
    out.writeUnsigned(entries.length);
    Arrays.stream(entries).forEach(out::writeLong);
  }

  static KnownSizes read(ByteReader in) {
    long[] entries = new long[(int) in.readAtMost(in.remaining() / Long.BYTES)];
    for (int i = 0; i < entries.length; i++) {
      entries[i] = in.readLong();
      checkArgument(
          rows(entries[i]) >= 0 && Double.isFinite(rows(entries[i])), "a size is impossible");
    }
    return new KnownSizes(entries);
  }

  private static boolean isFor(long entry, long fingerprint) {
    return (entry >> 32) == (fingerprint >> 32);
  }

  private static double rows(long entry) {
    return Float.intBitsToFloat((int) entry);
  }
}
