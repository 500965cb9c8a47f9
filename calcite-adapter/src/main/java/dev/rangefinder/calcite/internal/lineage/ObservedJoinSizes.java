package dev.rangefinder.calcite.internal.lineage;

import com.google.common.hash.Hashing;
import dev.rangefinder.calcite.internal.term.AnalyzedTable;
import dev.rangefinder.internal.feedback.Corrections;
import dev.rangefinder.internal.feedback.Fingerprints;
import dev.rangefinder.internal.join.JoinGraph.Edge;
import dev.rangefinder.internal.summary.TableSummary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.apache.calcite.util.Util;

/**
 * The sizes of joins that have run. Each is kept with the statistics of the first of its tables by
 * name, under a fingerprint that changes when any of them is analysed again.
 */
public final class ObservedJoinSizes {
  private ObservedJoinSizes() {}

  /** The table whose statistics keep the size of a join. */
  public static AnalyzedTable owner(Selection join) {
    return Collections.min(join.tables(), Comparator.comparing(table -> table.name().toString()));
  }

  /** Returns a hash of the tables, filters and edges, in any order. */
  public static long fingerprint(Selection join) {
    long[] tables = new long[join.tables().size()];
    Arrays.setAll(
        tables,
        i ->
            hash(
                join.tables().get(i).name(),
                join.tables().get(i).entry().analyzedAt().toEpochMilli(),
                Fingerprints.of(join.filters().get(i))));
    long sum = Arrays.stream(tables).sum();
    for (Edge edge : join.edges()) {
      sum += hash(edge, tables) + hash(edge.reversed(), tables);
    }
    return sum;
  }

  /** Whether any of a join's tables keeps any size. */
  static boolean mayBeKnown(Selection join) {
    return !join.edges().isEmpty()
        && join.tables().stream().anyMatch(table -> corrections(table).hasSizes());
  }

  static OptionalDouble known(Selection join) {
    return corrections(owner(join)).sizeOf(fingerprint(join));
  }

  /** The joins of two tables that are part of a join. */
  static List<Selection> pairs(Selection join) {
    Map<List<Integer>, List<Edge>> edges = new LinkedHashMap<>();
    for (Edge edge : join.edges()) {
      edges
          .computeIfAbsent(List.of(edge.left(), edge.right()), pair -> new ArrayList<>())
          .add(edge.between(0, 1));
    }
    List<Selection> pairs = new ArrayList<>();
    edges.forEach(
        (pair, between) ->
            pairs.add(
                new Selection(
                    Util.select(join.tables(), pair),
                    Util.select(join.filters(), pair),
                    between,
                    List.of())));
    return pairs;
  }

  private static Corrections corrections(AnalyzedTable table) {
    return TableSummary.of(table.statistics()).corrections();
  }

  private static long hash(Edge edge, long[] tables) {
    return hash(edge.between(0, 1), tables[edge.left()], tables[edge.right()]);
  }

  private static long hash(Object text, long first, long second) {
    return Hashing.farmHashFingerprint64()
        .newHasher()
        .putUnencodedChars(text.toString())
        .putLong(first)
        .putLong(second)
        .hash()
        .asLong();
  }
}
