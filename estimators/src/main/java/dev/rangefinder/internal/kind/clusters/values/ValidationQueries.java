package dev.rangefinder.internal.kind.clusters.values;

import dev.rangefinder.synopsis.ColumnStatistics.Interval;
import dev.rangefinder.synopsis.Ranks;
import dev.rangefinder.synopsis.Tally;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Made-up queries and their true counts, by which layouts are compared. A row is tested against all
 * queries at once, each being one bit.
 */
final class ValidationQueries implements Tally<ValidationQueries> {
  private static final long serialVersionUID = 1;
  private static final int QUERIES = 1024;
  private static final int WORDS = QUERIES / Long.SIZE;
  private static final int MAX_CONDITIONS = 32;

  /** The share of queries whose conditions each come from another row, so that few rows pass. */
  private static final double SCATTERED = 0.1;

  private final List<Integer> ordinals;
  private final List<Ranks> ranks;
  private final List<List<SlotRange>> queries;
  private final List<FailureMasks> masks;
  private final long[] counts = new long[QUERIES];
  private final long[] passed = new long[WORDS];

  private ValidationQueries(
      List<Integer> ordinals,
      List<Ranks> ranks,
      List<List<SlotRange>> queries,
      List<FailureMasks> masks) {
    this.ordinals = ordinals;
    this.ranks = ranks;
    this.queries = queries;
    this.masks = masks;
  }

  /** Makes up queries on some of a sample's columns, with nothing counted yet. */
  static ValidationQueries of(
      SlotSample sample, List<Integer> ordinals, int[] columns, SplittableRandom random) {
    List<List<SlotRange>> queries = new ArrayList<>();
    while (queries.size() < QUERIES) {
      queries.add(query(sample, columns, random));
    }
    List<FailureMasks> masks =
        IntStream.range(0, sample.columns())
            .mapToObj(column -> new FailureMasks(column, queries))
            .toList();
    return new ValidationQueries(ordinals, sample.ranks(), queries, masks);
  }

  private static List<SlotRange> query(SlotSample sample, int[] columns, SplittableRandom random) {
    int most = Math.min(columns.length, MAX_CONDITIONS);
    // Two to four conditions are as likely as eight to sixteen.
    double size = 2 * StrictMath.pow((most + 1) / 2.0, random.nextDouble());
    int[] chosen =
        random.ints(0, columns.length).distinct().limit(Math.min(most, (int) size)).toArray();
    boolean isScattered = random.nextDouble() < SCATTERED;
    int row = random.nextInt(sample.rows());
    List<SlotRange> conditions = new ArrayList<>();
    for (int index : chosen) {
      int column = columns[index];
      int slot = sample.slots()[column][isScattered ? random.nextInt(sample.rows()) : row];
      conditions.add(SlotRange.around(column, slot, sample.ranks().get(column), random));
    }
    return conditions;
  }

  @Override
  public ValidationQueries fork(int part) {
    return new ValidationQueries(ordinals, ranks, queries, masks);
  }

  @Override
  public void add(@Nullable Object[] row) {
    Arrays.fill(passed, -1);
    for (int column = 0; column < masks.size(); column++) {
      masks.get(column).clearFailed(ranks.get(column).slotOf(row[ordinals.get(column)]), passed);
    }
    countPassed();
  }

  /** Counts a sample that is the whole table. */
  void addAll(SlotSample sample) {
    for (int row = 0; row < sample.rows(); row++) {
      Arrays.fill(passed, -1);
      for (int column = 0; column < masks.size(); column++) {
        masks.get(column).clearFailed(sample.slots()[column][row], passed);
      }
      countPassed();
    }
  }

  private void countPassed() {
    for (int word = 0; word < WORDS; word++) {
      for (long bits = passed[word]; bits != 0; bits &= bits - 1) {
        counts[word * Long.SIZE + Long.numberOfTrailingZeros(bits)]++;
      }
    }
  }

  @Override
  public void merge(ValidationQueries other) {
    Arrays.setAll(counts, query -> counts[query] + other.counts[query]);
  }

  /** The rows that pass each query. */
  double[] truths() {
    return Arrays.stream(counts).asDoubleStream().toArray();
  }

  /** What one level says of each query, for a table of so many rows. */
  double[] estimates(ClusterLevel level, long rows) {
    return queries.stream()
        .map(
            query ->
                ClusterFilter.allOf(query.stream().map(range -> filter(level, range)).toList()))
        .mapToDouble(filter -> rows * level.share(filter))
        .toArray();
  }

  private ClusterFilter filter(ClusterLevel level, SlotRange range) {
    Ranks columnRanks = ranks.get(range.column());
    Interval run = new Interval(columnRanks.start(range.from()), columnRanks.start(range.to()));
    return ClusterFilter.within(level, range.column(), List.of(run));
  }

  /** For each run of one column's slots, a bit for each query that a value there fails. */
  private static final class FailureMasks implements Serializable {
    private static final long serialVersionUID = 1;

    /** The first slot of each run. */
    private final int[] starts;

    private final long[] failed;

    FailureMasks(int column, List<List<SlotRange>> queries) {
      IntStream bounds =
          queries.stream()
              .flatMap(List::stream)
              .filter(range -> range.column() == column)
              .flatMapToInt(range -> IntStream.of(range.from(), range.to()));
      starts = IntStream.concat(IntStream.of(0), bounds).sorted().distinct().toArray();
      failed = new long[starts.length * WORDS];
      for (int query = 0; query < QUERIES; query++) {
        for (SlotRange range : queries.get(query)) {
          for (int run = 0; range.column() == column && run < starts.length; run++) {
            if (starts[run] < range.from() || starts[run] >= range.to()) {
              failed[run * WORDS + query / Long.SIZE] |= 1L << query % Long.SIZE;
            }
          }
        }
      }
    }

    void clearFailed(int slot, long[] passed) {
      int found = Arrays.binarySearch(starts, slot);
      int first = WORDS * (found >= 0 ? found : -found - 2);
      for (int word = 0; word < WORDS; word++) {
        passed[word] &= ~failed[first + word];
      }
    }
  }
}
