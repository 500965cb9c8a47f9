package dev.rangefinder.internal.link;

import dev.rangefinder.internal.rows.KeyHashes;
import dev.rangefinder.synopsis.Tally;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Counts the rows that hold each of some keys.
 *
 * @param places the lists of columns in which a row may hold a key; it counts once for each key
 */
record KeyTally(KeySet keys, List<List<Integer>> places, long[] counts) implements Tally<KeyTally> {
  KeyTally(long[] keys, List<List<Integer>> places) {
    this(new KeySet(keys), List.copyOf(places));
  }

  private KeyTally(KeySet keys, List<List<Integer>> places) {
    this(keys, places, new long[keys.capacity()]);
  }

  @Override
  public KeyTally fork(int part) {
    return new KeyTally(keys, places);
  }

  @Override
  public void add(@Nullable Object[] row) {
    for (int i = 0; i < places.size(); i++) {
      long key = KeyHashes.of(row, places.get(i));
      int number = keys.numberOf(key);
      for (int earlier = 0; earlier < i && number >= 0; earlier++) {
        number = KeyHashes.of(row, places.get(earlier)) == key ? -1 : number;
      }
      if (number >= 0) {
        counts[number]++;
      }
    }
  }

  @Override
  public void merge(KeyTally other) {
    Arrays.setAll(counts, i -> counts[i] + other.counts[i]);
  }

  /** The count of each of some keys. */
  long[] countsOf(long[] wanted) {
    return Arrays.stream(wanted)
        .map(key -> keys.numberOf(key) < 0 ? 0 : counts[keys.numberOf(key)])
        .toArray();
  }
}
