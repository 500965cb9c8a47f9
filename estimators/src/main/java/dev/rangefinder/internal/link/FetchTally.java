package dev.rangefinder.internal.link;

import dev.rangefinder.internal.rows.KeyHashes;
import dev.rangefinder.internal.rows.StoredValues;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Column;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects the first row that holds each of some keys. */
record FetchTally(
    List<Column> columns, List<Integer> key, KeySet wanted, Map<Long, @Nullable Object[]> found)
    implements Tally<FetchTally> {
  @Override
  public FetchTally fork(int part) {
    return new FetchTally(columns, key, wanted, new HashMap<>());
  }

  @Override
  public void add(@Nullable Object[] row) {
    long hash = KeyHashes.of(row, key);
    if (wanted.numberOf(hash) >= 0) {
      found.computeIfAbsent(hash, any -> StoredValues.of(columns, row));
    }
  }

  @Override
  public void merge(FetchTally other) {
    other.found.forEach(found::putIfAbsent);
  }
}
