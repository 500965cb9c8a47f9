package dev.rangefinder.internal.link;

import static java.util.stream.Collectors.groupingBy;

import com.google.common.primitives.Longs;
import dev.rangefinder.internal.rows.KeyHashes;
import dev.rangefinder.internal.rows.RowSample;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Adds to each table's draft the rows that other drafts refer to, so that a step to them is exact.
 */
final class SampleCloser {
  private final List<KeyPair> references;
  private final Set<LinkedTable> visited = new HashSet<>();

  SampleCloser(List<KeyPair> pairs) {
    references = pairs.stream().filter(pair -> pair.to().isUnique()).toList();
  }

  /** Closes a table's draft, after those that refer to it. It reads each table at most once. */
  void close(LinkedTable table) {
    if (!visited.add(table)) {
      return;
    }
    List<KeyPair> incoming =
        references.stream().filter(pair -> pair.to().table().equals(table)).toList();
    incoming.forEach(pair -> close(pair.from().table()));
    if (table.draft.uniformRows == table.draft.rowCount) {
      // The draft holds every row, but the budget may not.
      wanted(incoming).forEach((key, depths) -> promote(table.draft, key, depths));
      return;
    }
    Map<List<Integer>, Map<Long, int[]>> wanted = wanted(incoming);
    List<FetchTally> fetches =
        wanted.entrySet().stream()
            .map(
                key ->
                    new FetchTally(
                        table.draft.columns,
                        key.getKey(),
                        new KeySet(Longs.toArray(key.getValue().keySet())),
                        new HashMap<>()))
            .toList();
    table.run(fetches);
    for (FetchTally fetch : fetches) {
      Arrays.stream(table.draft.keys(fetch.key())).forEach(fetch.found()::remove);
      new TreeMap<>(fetch.found())
          .values()
          .forEach(
              row ->
                  table.draft.rows.add(
                      new SampleDraft.DraftRow(row, Integer.MAX_VALUE, RowSample.MAX_ROWS)));
    }
    wanted.forEach((key, depths) -> promote(table.draft, key, depths));
    trim(table.draft);
  }

  /**
   * For each key of a table, and each value that is referred to, the depths at which it is drawn
   * and needed.
   */
  private static Map<List<Integer>, Map<Long, int[]>> wanted(List<KeyPair> incoming) {
    Map<List<Integer>, Map<Long, int[]>> wanted = new LinkedHashMap<>();
    for (KeyPair pair : incoming) {
      SampleDraft from = pair.from().table().draft;
      Map<Long, int[]> depths = wanted.computeIfAbsent(pair.to().columns(), key -> new HashMap<>());
      long[] keys = from.keys(pair.from().columns());
      for (int row = 0; row < keys.length; row++) {
        depths.merge(
            keys[row],
            new int[] {
              row < from.uniformRows ? row : Integer.MAX_VALUE, from.rows.get(row).neededAt()
            },
            (a, b) -> new int[] {Math.min(a[0], b[0]), Math.min(a[1], b[1])});
      }
      depths.remove(KeyHashes.NULL);
    }
    return wanted;
  }

  private static void promote(SampleDraft draft, List<Integer> key, Map<Long, int[]> depths) {
    draft.rows.replaceAll(
        row -> {
          int[] at = depths.get(KeyHashes.of(row.values(), key));
          return at == null
              ? row
              : new SampleDraft.DraftRow(
                  row.values(), Math.min(row.drawnAt(), at[0]), Math.min(row.neededAt(), at[1]));
        });
  }

  /**
   * Drops the fetched rows that no sample could hold, which bounds the drafts further up a chain.
   */
  private static void trim(SampleDraft draft) {
    int tooDeep =
        draft.rows.stream()
            .mapToInt(SampleDraft.DraftRow::neededAt)
            .sorted()
            .skip(RowSample.MAX_ROWS)
            .findFirst()
            .orElse(Integer.MAX_VALUE);
    draft
        .rows
        .subList(draft.uniformRows, draft.rows.size())
        .removeIf(row -> row.neededAt() > tooDeep);
  }

  /**
   * Counts how many rows of each other table refer to each row, which is what draws it into the
   * sample.
   */
  void countReferrers() {
    Map<List<Object>, List<KeyPair>> byTables =
        references.stream()
            .collect(
                groupingBy(
                    pair -> List.of(pair.from().table(), pair.to()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    for (List<KeyPair> pairs : byTables.values()) {
      LinkedTable from = pairs.get(0).from().table();
      TableKey to = pairs.get(0).to();
      long[] keys = to.table().draft.keys(to.columns());
      KeyTally tally =
          new KeyTally(keys, pairs.stream().map(pair -> pair.from().columns()).toList());
      from.counting().add(tally);
      to.table()
          .draft
          .referrers
          .add(new SampleDraft.Referrers(from.draft, () -> tally.countsOf(keys)));
    }
  }
}
