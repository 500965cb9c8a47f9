package dev.rangefinder.internal.link;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import dev.rangefinder.internal.rows.KeyHashes;
import dev.rangefinder.internal.rows.Link;
import dev.rangefinder.internal.rows.RowSample;
import dev.rangefinder.internal.rows.SampleLayout;
import dev.rangefinder.internal.rows.StoredValues;
import dev.rangefinder.internal.survey.Survey;
import dev.rangefinder.internal.toolkit.Cancellation;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a table's sample may keep, with their partners, before the budget decides how many
 * it does.
 */
public final class SampleDraft {
  /**
   * A sample of fewer rows than this, unless they are all, says too little to be worth its bytes.
   */
  private static final int LEAST_ROWS = 24;

  /** The bytes of a row are measured on this many. */
  private static final int TRIAL_ROWS = 512;

  /** A column of texts that are longer on average would crowd the rows out, and is left out. */
  private static final int MAX_MEAN_TEXT = 128;

  /** A sample that fills this share of its room is large enough. */
  private static final double FULL = 0.97;

  final List<String> name;
  final List<Column> columns;
  final long rowCount;
  final long fingerprint;
  final Set<Integer> omitted = new TreeSet<>();

  /** The uniform rows in their random order, and then those that other tables refer to. */
  final List<DraftRow> rows = new ArrayList<>();

  final int uniformRows;
  final List<CountedLink> links = new ArrayList<>();
  final List<Referrers> referrers = new ArrayList<>();

  /**
   * A row, which is kept at any depth past its own.
   *
   * @param drawnAt the index of the first uniform row, of any table, that is this row or refers to
   *     it
   * @param neededAt likewise, but also through a chain of references
   */
  record DraftRow(@Nullable Object[] values, int drawnAt, int neededAt) {}

  /**
   * A link, and its counts: for each row by a key, or for the first rows and each ring by a place.
   */
  record CountedLink(Link link, Supplier<long[]> counts) {}

  /** For each row, how many rows of another table refer to it. */
  record Referrers(SampleDraft table, Supplier<long[]> counts) {}

  /** Starts with the first rows of a survey's sample. */
  public SampleDraft(List<String> name, Survey survey, Set<Integer> leftOut, int budget) {
    this.name = name;
    this.columns = survey.columns();
    this.rowCount = survey.rowCount();
    this.fingerprint = survey.fingerprint();
    List<@Nullable Object[]> sample = survey.sample();
    uniformRows =
        leftOut.size() == columns.size()
            ? 0
            : Math.min(sample.size(), mostRows(budget, columns.size()));
    for (int i = 0; i < uniformRows; i++) {
      rows.add(new DraftRow(StoredValues.of(columns, sample.get(i)), i, i));
    }
    omitted.addAll(leftOut);
    for (int i = 0; i < columns.size(); i++) {
      int column = i;
      if (columns.get(i).type() == ColumnType.OTHER
          || rows.stream()
                  .mapToLong(row -> row.values[column] instanceof String text ? text.length() : 0)
                  .sum()
              > (long) MAX_MEAN_TEXT * uniformRows) {
        omitted.add(i);
      }
    }
  }

  /** The most rows that a budget can hold, if a value takes two bits and a row two bytes more. */
  public static int mostRows(int budget, int columns) {
    return Math.min(RowSample.MAX_ROWS, budget / (2 + columns / 4));
  }

  /** Whether the table has links by key, whose estimates rest on the sample alone. */
  public boolean hasKeyLinks() {
    return links.stream().anyMatch(counted -> !counted.link.isByPlace());
  }

  /** About the bytes that all the rows would take. */
  public long wantedBytes() {
    int trial = Math.min(TRIAL_ROWS, uniformRows);
    List<@Nullable Object[]> first = Lists.transform(rows.subList(0, trial), DraftRow::values);
    return trial == 0
        ? 0
        : (long)
                    RowSample.of(layout(Map.of()), first, trial, new double[0], List.of())
                        .storedBytes()
                * rows.size()
                / trial
            + (long) links.size() * rows.size();
  }

  private SampleLayout layout(Map<Integer, List<Integer>> coordinates) {
    return new SampleLayout(
        columns,
        omitted,
        Maps.filterEntries(
            coordinates,
            entry ->
                !omitted.contains(entry.getKey())
                    && Collections.disjoint(omitted, entry.getValue())),
        fingerprint);
  }

  /**
   * Returns about the largest sample that fits in so many bytes.
   *
   * @param coordinates for each column of points that two others repeat, those two
   */
  public RowSample fit(int bytes, Map<Integer, List<Integer>> coordinates) {
    RowSample best = RowSample.NONE;
    int fits = 0;
    // References may bring in all rows at a depth where few of them count as uniform.
    int tooDeep = rows.stream().mapToInt(DraftRow::neededAt).reduce(uniformRows - 1, Math::max) + 2;
    int depth = Math.min(TRIAL_ROWS, tooDeep - 1);
    while (depth > fits && depth < tooDeep) {
      Cancellation.check();
      RowSample sample = toDepth(depth, layout(coordinates));
      double filled =
          Math.max(
              (double) sample.storedBytes() / bytes, (double) sample.size() / RowSample.MAX_ROWS);
      if (filled <= 1 && bytes > 0) {
        best = sample;
        fits = depth;
        if (filled >= FULL) {
          break;
        }
      } else {
        tooDeep = depth;
      }
      depth = Math.min(tooDeep - 1, (int) (depth * (1 + FULL) / 2 / filled));
    }
    return best.uniformRows() >= Math.min(LEAST_ROWS, rowCount) && omitted.size() < columns.size()
        ? best
        : RowSample.NONE;
  }

  private RowSample toDepth(int depth, SampleLayout layout) {
    int uniform = Math.min(depth, uniformRows);
    int[] kept =
        IntStream.range(0, rows.size()).filter(i -> rows.get(i).neededAt < depth).toArray();
    List<@Nullable Object[]> values =
        Arrays.stream(kept).mapToObj(i -> rows.get(i).values).toList();
    List<Link> keptLinks = new ArrayList<>();
    for (CountedLink counted : links) {
      Link link = counted.link;
      long[] counts = counted.counts.get();
      keptLinks.add(
          link.isByPlace()
              ? link.withRingCounts(
                  Arrays.copyOf(counts, Math.min(counts.length, Link.RINGS * uniform)))
              : link.withKeyCounts(
                  storedKeys(layout, values, link.columns()),
                  Arrays.stream(kept).mapToLong(i -> counts[i]).toArray()));
    }
    return RowSample.of(
        layout,
        values,
        uniform,
        referrers.isEmpty() || kept.length == rowCount ? new double[0] : unseenWeights(kept, depth),
        keptLinks);
  }

  /** The keys as a reader will find them, since rounding may make two real numbers one key. */
  private long[] storedKeys(
      SampleLayout layout, List<@Nullable Object[]> values, List<Integer> key) {
    return key.stream().anyMatch(column -> columns.get(column).type() == ColumnType.REAL)
        ? RowSample.of(layout, values, values.size(), new double[0], List.of()).keys(key)
        : values.stream().mapToLong(row -> KeyHashes.of(row, key)).toArray();
  }

  /**
   * A row that was drawn with chance p stands for 1 / p rows (Horvitz and Thompson), itself being
   * one.
   */
  private double[] unseenWeights(int[] kept, int depth) {
    double[] missed = new double[kept.length];
    Arrays.fill(missed, 1 - drawnShare(depth));
    for (Referrers from : referrers) {
      long[] counts = from.counts.get();
      Arrays.setAll(
          missed,
          i -> missed[i] * Math.pow(1 - from.table.drawnShare(depth), (double) counts[kept[i]]));
    }
    Arrays.setAll(missed, i -> rows.get(kept[i]).drawnAt < depth ? missed[i] / (1 - missed[i]) : 0);
    return missed;
  }

  private double drawnShare(int depth) {
    return (double) Math.min(depth, uniformRows) / rowCount;
  }

  long[] keys(List<Integer> key) {
    return rows.stream().mapToLong(row -> KeyHashes.of(row.values, key)).toArray();
  }

  /** Names some columns of this table, for people. */
  String describe(List<Integer> key) {
    return String.join(".", name)
        + key.stream().map(i -> columns.get(i).name()).collect(joining(", ", "(", ")"));
  }
}
