package dev.rangefinder.internal.kind.clusters.values;

import dev.rangefinder.internal.column.Ranks;
import dev.rangefinder.internal.kind.clusters.values.CutPlan.Claim;
import dev.rangefinder.internal.kind.clusters.values.PartitionWriter.Draft;
import dev.rangefinder.synopsis.BuildContext;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.synopsis.SynopsisBuilder;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.ColumnType;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Builds {@link ValueClusters}. A budget holds many rows coarsely or few rows finely, so a few such
 * layouts are written, and the one that does best on made-up queries is kept.
 */
public final class ValueClustersBuilder implements SynopsisBuilder {
  /** Of eight times the budget in heap, the stored bytes take one. */
  private static final int HEAP_PER_BYTE = 7;

  /** The heap of the objects round the levels. */
  private static final int FIXED_HEAP = 512;

  private static final int MAX_LAYOUTS = 4;

  /** The first guess at what a value is worth. */
  private static final double BITS_PER_VALUE = 3;

  /** An error so small that no other layout is tried. */
  private static final double GOOD_ENOUGH = 0.003;

  /** A column of whole numbers or texts is a key if this share of its values is distinct. */
  private static final double KEY_DISTINCT = 0.95;

  /** Keys are seldom asked for by range. */
  private static final double KEY_WEIGHT = 0.1;

  /** A key is kept in full if a row has this many bits, several times what that takes. */
  private static final int AMPLE_BITS_PER_ROW = 80;

  /** Otherwise one that follows another column, as an id does a date, gets this many cells. */
  private static final int KEY_CELLS = 16;

  private final BuildContext context;
  private final Sample sample;
  private final long maxHeap;
  private final Optional<Trial> trial;

  /** Draws the sample and makes up the queries. */
  public ValueClustersBuilder(BuildContext context) {
    this.context = context;
    List<Integer> ordinals = context.group().columns();
    List<Ranks> ranks = ValueClusters.ranks(context);
    sample = Sample.of(context.sample(), ordinals, ranks, context.budget());
    maxHeap =
        (long) HEAP_PER_BYTE * context.budget()
            - FIXED_HEAP
            - ranks.stream().mapToLong(Ranks::heapSize).sum();
    int[] asked = IntStream.range(0, ranks.size()).filter(column -> !isKey(column)).toArray();
    int[] columns = asked.length > 1 ? asked : IntStream.range(0, ranks.size()).toArray();
    // Where not even the columns' empty arrays fit, there is nothing to try.
    trial =
        sample.rows() == 0 || Clusters.heapBound(new Partition(ranks, 1), 1) > maxHeap / 2
            ? Optional.empty()
            : Optional.of(Trial.of(sample, ordinals, columns, random(0)));
  }

  /** The queries are counted on all rows, since a sample cannot show its own errors. */
  @Override
  public Optional<Tally<?>> tally() {
    return isWholeTable() ? Optional.empty() : trial.map(counts -> counts);
  }

  @Override
  public Synopsis build() {
    return trial.map(this::bestOn).orElseGet(() -> ValueClusters.empty(context));
  }

  private ValueClusters bestOn(Trial queries) {
    Dependence dependence = new Dependence(sample);
    List<Claim> claims =
        IntStream.range(0, sample.columns()).mapToObj(column -> claim(column, dependence)).toList();
    List<Cut> cuts = CutPlan.of(sample, claims, random(1));
    Draft best = write(cuts, dependence, 1);
    if (isWholeTable()) {
      if (best.isComplete()) {
        return ValueClusters.of(best, Blend.finestOf(best.levels().size()), context);
      }
      queries.addAll(sample);
    }
    Blend blend = blend(best, queries);
    NavigableMap<Double, Double> errors = new TreeMap<>(Map.of(1.0, blend.error()));
    // Thinning only helps where cuts were left unmade.
    boolean mayThin = !best.isComplete();
    while (mayThin && errors.size() < MAX_LAYOUTS && blend.error() > GOOD_ENOUGH) {
      double thinning = nextThinning(errors);
      Draft draft = write(cuts, dependence, thinning);
      Blend fitted = blend(draft, queries);
      errors.put(thinning, fitted.error());
      if (fitted.error() < blend.error()) {
        best = draft;
        blend = fitted;
      }
    }
    return ValueClusters.of(best, blend.weights(), context);
  }

  /** A guess, and from then on a step from the best so far into the wider gap beside it. */
  private double nextThinning(NavigableMap<Double, Double> errors) {
    if (errors.size() == 1) {
      return Math.max(2, BITS_PER_VALUE * sample.columns() / bitsPerRow());
    }
    double best =
        errors.entrySet().stream()
            .min(Comparator.comparingDouble(Map.Entry::getValue))
            .orElseThrow()
            .getKey();
    double below = Optional.ofNullable(errors.lowerKey(best)).orElse(best);
    double above = Optional.ofNullable(errors.higherKey(best)).orElse(2.5 * best);
    return StrictMath.sqrt(best * (best / below > above / best ? below : above));
  }

  private Draft write(List<Cut> cuts, Dependence dependence, double thinning) {
    int room = context.budget() - ValueClusters.HEAD_BYTES;
    int aim = room;
    while (true) {
      Draft draft =
          new PartitionWriter(sample, dependence, aim, maxHeap).write(cuts, thinning, random(2));
      int excess = draft.code().length - room;
      if (excess <= 0) {
        return draft;
      }
      aim -= Math.min(aim / 2, Math.max(2 * excess, room - aim));
    }
  }

  private Blend blend(Draft draft, Trial queries) {
    return Blend.fit(
        draft.levels().stream().map(level -> queries.estimates(level, context.rowCount())).toList(),
        queries.truths());
  }

  private Claim claim(int column, Dependence dependence) {
    if (!isKey(column)) {
      return new Claim(1, Partition.MAX_CELLS);
    } else if (bitsPerRow() >= AMPLE_BITS_PER_ROW) {
      return new Claim(KEY_WEIGHT, Partition.MAX_CELLS);
    }
    return new Claim(KEY_WEIGHT, dependence.standsAlone(column) ? 1 : KEY_CELLS);
  }

  private boolean isKey(int column) {
    ColumnStatistics statistics = context.column(context.group().columns().get(column));
    ColumnType type = statistics.column().type();
    return (type == ColumnType.INTEGER || type == ColumnType.TEXT)
        && statistics.distinctCount() >= KEY_DISTINCT * context.rowCount();
  }

  private double bitsPerRow() {
    return (double) Byte.SIZE * context.budget() / sample.rows();
  }

  private boolean isWholeTable() {
    return sample.rows() == context.rowCount();
  }

  private SplittableRandom random(int purpose) {
    return new SplittableRandom(3 * context.seed() + purpose);
  }
}
