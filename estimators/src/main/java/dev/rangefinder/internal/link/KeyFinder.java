package dev.rangefinder.internal.link;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import dev.rangefinder.internal.rows.KeyHashes;
import dev.rangefinder.table.ColumnType;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the columns whose values lie within a unique column, from the values alone. A false find
 * costs bytes, but cannot make an estimate wrong.
 */
final class KeyFinder {
  /** This many of a column's sampled values are looked up in each key. */
  private static final int PROBES = 1024;

  /** The share of them, or of the distinct ones, that must be found; the rest are orphans. */
  private static final double FOUND_SHARE = 0.9;

  /** Orphans seldom repeat, so they may be this many of the distinct values. */
  private static final double ORPHANED_VALUES = 0.5;

  /** With fewer values, a column lies within a key by chance, and its histogram serves as well. */
  private static final int LEAST_VALUES = 8;

  /** A key that holds this share of the numbers in its range holds any column in that range. */
  private static final double DENSE = 0.9;

  /** A reference to a dense key must span this share of its range. */
  private static final double SPANNED_SHARE = 0.8;

  /**
   * Counts and measures crowd into the start of a key's range; half of a reference's values lie
   * past this share of it.
   */
  private static final double LEAST_MEDIAN = 0.05;

  /** A table of many unique columns is searched by its first few. */
  private static final int MAX_KEYS = 8;

  private KeyFinder() {}

  /** Reads once each table that has a key to which a column may refer. */
  static List<KeyPair> find(List<LinkedTable> tables) {
    Map<TableKey, long[]> probes = new LinkedHashMap<>();
    for (LinkedTable table : tables) {
      candidates(table)
          .forEach(
              key ->
                  probes.put(
                      key,
                      Arrays.stream(table.draft.keys(key.columns()))
                          .filter(hash -> hash != KeyHashes.NULL)
                          .limit(PROBES)
                          .toArray()));
    }
    Map<TableKey, TableKey> best = new LinkedHashMap<>();
    Map<TableKey, Double> scores = new HashMap<>();
    for (LinkedTable table : tables) {
      Map<TableKey, List<TableKey>> referring = new LinkedHashMap<>();
      candidates(table)
          .filter(TableKey::isUnique)
          .limit(MAX_KEYS)
          .forEach(
              key ->
                  referring.put(
                      key, probes.keySet().stream().filter(from -> mayRefer(from, key)).toList()));
      referring.values().removeIf(List::isEmpty);
      Map<TableKey, KeyTally> tallies =
          Maps.toMap(
              referring.keySet(),
              key ->
                  new KeyTally(
                      requireNonNull(referring.get(key)).stream()
                          .flatMapToLong(from -> Arrays.stream(probes.get(from)))
                          .toArray(),
                      List.of(key.columns())));
      table.run(List.copyOf(tallies.values()));
      tallies.forEach(
          (key, tally) -> {
            for (TableKey from : requireNonNull(referring.get(key))) {
              double found =
                  shareThat(
                      requireNonNull(probes.get(from)),
                      hash -> tally.countsOf(new long[] {hash})[0] > 0);
              // Among keys that hold the column alike, the one that it fills most is meant.
              double score =
                  found
                      + (1 - FOUND_SHARE)
                          * Math.min(1, from.first().distinctCount() / key.first().distinctCount())
                          / 2;
              if (found >= FOUND_SHARE && score > scores.getOrDefault(from, 0.0)) {
                scores.put(from, score);
                best.put(from, key);
              }
            }
          });
    }
    return best.entrySet().stream()
        .map(pair -> new KeyPair(pair.getKey(), pair.getValue()))
        .toList();
  }

  /**
   * The share of some values that pass a test, by rows or by distinct values, whichever is more.
   */
  private static double shareThat(long[] values, LongPredicate test) {
    double ofRows =
        Arrays.stream(values).map(value -> test.test(value) ? 1 : 0).average().orElse(0);
    double ofDistinct =
        Arrays.stream(values).distinct().map(value -> test.test(value) ? 1 : 0).average().orElse(0);
    return ofDistinct < 1 - ORPHANED_VALUES ? 0 : Math.max(ofRows, ofDistinct);
  }

  private static Stream<TableKey> candidates(LinkedTable table) {
    return IntStream.range(0, table.columns.size())
        .mapToObj(column -> new TableKey(table, List.of(column)))
        .filter(
            key ->
                key.isStored()
                    && key.first().distinctCount() >= LEAST_VALUES
                    && List.of(ColumnType.INTEGER, ColumnType.TEXT)
                        .contains(key.first().column().type()));
  }

  private static boolean mayRefer(TableKey from, TableKey key) {
    if (from.equals(key)
        || !from.isComparableTo(key)
        || (1 - ORPHANED_VALUES) * from.first().distinctCount() > key.first().distinctCount()) {
      return false;
    }
    if (key.first().column().type() == ColumnType.TEXT) {
      return true;
    }
    double least = key.first().extremes().get(0).doubleValue();
    double range = span(key);
    long[] sampled =
        from.table().draft.rows.stream()
            .map(row -> row.values()[from.columns().get(0)])
            .filter(Objects::nonNull)
            .mapToLong(value -> (Long) value)
            .toArray();
    LongPredicate isInRange = value -> value >= least && value <= least + range;
    if (shareThat(sampled, isInRange) < FOUND_SHARE) {
      return false;
    }
    double[] values =
        Arrays.stream(sampled)
            .filter(isInRange)
            .sorted()
            .distinct()
            .mapToDouble(value -> (value - least) / range)
            .toArray();
    if (from.isUnique() && isDense(from)) {
      return from.first().extremes().equals(key.first().extremes())
          && !from.table().equals(key.table());
    }
    // Gaps in a key make its values hard to hit by chance.
    return values[values.length / 2] >= LEAST_MEDIAN
        && (!isDense(key) || span(from) >= SPANNED_SHARE * range);
  }

  private static double span(TableKey key) {
    List<Number> extremes = key.first().extremes();
    return extremes.get(1).doubleValue() - extremes.get(0).doubleValue() + 1;
  }

  private static boolean isDense(TableKey key) {
    return key.first().distinctCount() >= DENSE * span(key);
  }
}
