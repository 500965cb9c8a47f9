package dev.rangefinder.internal.join.key;

import dev.rangefinder.internal.rows.KeyHashes;
import dev.rangefinder.internal.rows.Link;
import dev.rangefinder.internal.rows.RowSample;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Which sampled rows of a partner table each sampled row of a table joins, and how many it has in
 * all.
 */
public final class KeyMatch {
  /**
   * For each of the table's rows and of the partner's, the number of its key; -1 if they share
   * none.
   */
  final int[] keyOfRow;

  final int[] keyOfPartner;

  /**
   * For each of the table's rows, its partners; and for each of the partner's rows, the table's.
   */
  final long[] partners;

  final long[] partnersBack;

  /**
   * The partner's rows by key: those of key k stand from {@code starts[k]} to {@code starts[k +
   * 1]}.
   */
  final int[] starts;

  final int[] partnerRows;

  /** Whether both sides are one column of one table, so that each row is among its own partners. */
  final boolean isReflexive;

  /** Matches two samples by a link and the one that leads back. */
  public KeyMatch(RowSample own, Link link, RowSample partner, Link back) {
    partners = own.counts(link);
    partnersBack = partner.counts(back);
    isReflexive = own.equals(partner) && link.columns().equals(back.columns());
    Map<Long, Integer> numbers = new HashMap<>(Map.of(KeyHashes.NULL, -1));
    keyOfRow =
        Arrays.stream(own.keys(link.columns()))
            .mapToInt(key -> numbers.computeIfAbsent(key, any -> numbers.size() - 1))
            .toArray();
    keyOfPartner =
        Arrays.stream(partner.keys(back.columns()))
            .mapToInt(key -> numbers.getOrDefault(key, -1))
            .toArray();
    starts = new int[numbers.size()];
    Arrays.stream(keyOfPartner).filter(key -> key >= 0).forEach(key -> starts[key + 1]++);
    for (int key = 1; key < starts.length; key++) {
      starts[key] += starts[key - 1];
    }
    partnerRows = new int[starts[starts.length - 1]];
    int[] next = starts.clone();
    for (int row = 0; row < keyOfPartner.length; row++) {
      if (keyOfPartner[row] >= 0) {
        partnerRows[next[keyOfPartner[row]]++] = row;
      }
    }
  }
}
