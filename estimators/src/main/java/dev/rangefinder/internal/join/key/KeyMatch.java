package dev.rangefinder.internal.join.key;

import com.google.common.collect.Maps;
import dev.rangefinder.internal.rows.KeyHashes;
import dev.rangefinder.internal.rows.Link;
import dev.rangefinder.internal.rows.RowSample;
import dev.rangefinder.internal.summary.TableSummary;
import java.util.Arrays;
import java.util.Map;

/**
 * Which sampled rows of a partner table each sampled row of a table joins, and how many it has in
 * all.
 */
public final class KeyMatch {
  /** The keys that no sampled partner has share this number, which keeps the sums by key short. */
  private static final int NO_SAMPLED_PARTNER = 0;

  /**
   * For each of the table's rows and of the partner's, the number of its key. That is -1 for NULL
   * and for a partner's key that no row has, and {@link #NO_SAMPLED_PARTNER} for a row's that no
   * partner has.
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

  /** For each key, the unseen rows for which its sampled partners stand. */
  final double[] unseenPartners;

  /** Whether both sides are one column of one table, so that each row is among its own partners. */
  final boolean isReflexive;

  /** Matches two tables' samples by a link and the one that leads back. */
  public KeyMatch(TableSummary table, Link link, TableSummary partnerTable, Link back) {
    RowSample own = table.sample();
    RowSample partner = partnerTable.sample();
    partners = own.counts(link);
    partnersBack = partner.counts(back);
    isReflexive = own.equals(partner) && link.columns().equals(back.columns());
    Map<Long, Integer> numbers = Maps.newHashMapWithExpectedSize(own.size());
    numbers.put(KeyHashes.NULL, -1);
    keyOfRow =
        Arrays.stream(own.keys(link.columns()))
            .mapToInt(key -> numbers.computeIfAbsent(key, any -> numbers.size() - 1))
            .toArray();
    keyOfPartner =
        Arrays.stream(partner.keys(back.columns()))
            .mapToInt(key -> numbers.getOrDefault(key, -1))
            .toArray();
    starts = new int[keepSharedKeys(numbers.size()) + 1];
    Arrays.stream(keyOfPartner).filter(key -> key >= 0).forEach(key -> starts[key + 1]++);
    for (int key = 1; key < starts.length; key++) {
      starts[key] += starts[key - 1];
    }
    partnerRows = new int[starts[starts.length - 1]];
    unseenPartners = new double[starts.length];
    double[] weights = UnseenWeights.of(partnerTable).weights;
    int[] next = starts.clone();
    for (int row = 0; row < keyOfPartner.length; row++) {
      if (keyOfPartner[row] >= 0) {
        partnerRows[next[keyOfPartner[row]]++] = row;
        unseenPartners[keyOfPartner[row]] += weights[row];
      }
    }
  }

  /**
   * Gives only the keys that both sides have a number of their own, and returns how many numbers
   * there are.
   */
  private int keepSharedKeys(int keys) {
    int[] renumbered = new int[keys];
    Arrays.fill(renumbered, NO_SAMPLED_PARTNER);
    int left = NO_SAMPLED_PARTNER + 1;
    for (int row = 0; row < keyOfPartner.length; row++) {
      int key = keyOfPartner[row];
      if (key >= 0) {
        if (renumbered[key] == NO_SAMPLED_PARTNER) {
          renumbered[key] = left++;
        }
        keyOfPartner[row] = renumbered[key];
      }
    }
    Arrays.setAll(keyOfRow, row -> keyOfRow[row] < 0 ? -1 : renumbered[keyOfRow[row]]);
    return left;
  }
}
