package dev.rangefinder.internal.rows;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.Coder;
import dev.rangefinder.internal.toolkit.io.Decoder;
import dev.rangefinder.internal.toolkit.io.Encoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A stored join with another table: how many of that table's rows each sampled row matches.
 *
 * @param partner the fingerprint of the other table's rows, so that a link to changed rows is not
 *     used
 * @param partnerName for people: the other table, and its columns
 * @param columns this table's key, or its place
 * @param partnerColumns the other table's
 * @param reach for a link by place, the greatest distance that was counted; 0 for a link by key
 * @param countedShare the share of the other table's rows that was counted
 * @param coded the counts
 */
public record Link(
    long partner,
    String partnerName,
    List<Integer> columns,
    List<Integer> partnerColumns,
    double reach,
    double countedShare,
    byte[] coded) {
  /**
   * A link by place counts the rows that meet, and then those in rings that double up to its reach.
   */
  public static final int RINGS = 8;

  /** Whether rows match by their distance, not by a key. */
  public boolean isByPlace() {
    return reach > 0;
  }

  /** The outer radius of a ring. */
  public static double radius(double reach, int ring) {
    return ring == 0 ? 0 : Math.scalb(reach, ring + 1 - RINGS);
  }

  /** Returns the link with the counts of some rows, whose keys are given. */
  public Link withKeyCounts(long[] keys, long[] counts) {
    Encoder out = new Encoder();
    codeKeyCounts(out, keys, counts.clone());
    return with(out.finish());
  }

  /** Returns the link with the counts of the first few rows: {@link #RINGS} numbers for each. */
  public Link withRingCounts(long[] counts) {
    Encoder out = new Encoder();
    codeRingCounts(out, counts, counts.length / RINGS);
    return with(out.finish());
  }

  private Link with(byte[] counts) {
    return new Link(partner, partnerName, columns, partnerColumns, reach, countedShare, counts);
  }

  long[] keyCounts(long[] keys) {
    return codeKeyCounts(new Decoder(new ByteReader(coded)), keys, new long[keys.length]);
  }

  long[] ringCounts(int rows) {
    return codeRingCounts(new Decoder(new ByteReader(coded)), new long[0], rows);
  }

  /** A key's count is stored with its first row only. */
  private static long[] codeKeyCounts(Coder coder, long[] keys, long[] counts) {
    WholeNumbers numbers = new WholeNumbers(coder);
    Map<Long, Long> seen = new HashMap<>(Map.of(KeyHashes.NULL, 0L));
    for (int row = 0; row < keys.length; row++) {
      long count = counts[row];
      counts[row] = seen.computeIfAbsent(keys[row], key -> numbers.code(count) & Long.MAX_VALUE);
    }
    return counts;
  }

  /** Each count is predicted from the size of the one in the ring outside it. */
  private static long[] codeRingCounts(Coder coder, long[] given, int mostRows) {
    long[] counts = new long[RINGS * new WholeNumbers(coder).codeAtMost(mostRows, mostRows)];
    Map<Integer, WholeNumbers> models = new HashMap<>();
    for (int row = 0; row < counts.length; row += RINGS) {
      long outer = 0;
      for (int ring = RINGS - 1; ring >= 0; ring--) {
        int context =
            RINGS * Math.min(Byte.SIZE, Long.SIZE - Long.numberOfLeadingZeros(outer)) + ring;
        outer =
            models
                    .computeIfAbsent(context, any -> new WholeNumbers(coder))
                    .code(coder.isReading() ? 0 : given[row + ring])
                & Integer.MAX_VALUE;
        counts[row + ring] = outer;
      }
    }
    return counts;
  }
}
