package dev.rangefinder.internal.kind.clusters.values;

import com.google.common.base.Suppliers;
import dev.rangefinder.internal.kind.clusters.values.PartitionWriter.EncodedPartition;
import dev.rangefinder.internal.toolkit.BuildThreads;
import dev.rangefinder.internal.toolkit.HeapLimit;
import dev.rangefinder.synopsis.BuildContext;
import dev.rangefinder.synopsis.Ranks;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.synopsis.SynopsisBuilder;
import dev.rangefinder.synopsis.Tally;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Builds {@link ValueClusters}. A budget holds many rows coarsely or few rows finely, so a few such
 * layouts are written, and the one that does best on made-up queries is kept.
 */
public final class ValueClustersBuilder implements SynopsisBuilder {
  /** The levels are measured exactly, so they need no margin. */
  private static final double HEAP_PER_BYTE = HeapLimit.perBudgetByte(1, 0);

  /** The heap of the objects round the levels. */
  private static final int FIXED_HEAP = 512;

  /**
   * Storing a member usually takes about this share of {@link ColumnDependence#independentBits}.
   */
  private static final double GUESSED_BITS = 0.7;

  /** The ratio of one thinning that is tried to the next. */
  private static final double THINNING_STEP = 1.6;

  /** An error so small that no other layout is tried. */
  private static final double GOOD_ENOUGH = 0.003;

  // A layout that overran is written again with a margin that starts small and grows quickly.
  private static final double FIRST_MARGIN = 0.01;
  private static final double MARGIN_GROWTH = 3;

  private final BuildContext context;
  private final SlotSample sample;
  private final long maxHeap;
  private final boolean isPossible;
  private final Supplier<ValidationQueries> validation = Suppliers.memoize(this::makeUpQueries);

  /** Takes the sample. */
  public ValueClustersBuilder(BuildContext context) {
    this.context = context;
    List<Integer> ordinals = context.group().columns();
    List<Ranks> ranks = ValueClusters.ranks(context);
    sample = SlotSample.of(context.sample(), ordinals, ranks, context.budget());
    maxHeap =
        (long) (HEAP_PER_BYTE * context.budget())
            - FIXED_HEAP
            - ranks.stream().mapToLong(Ranks::heapSize).sum();
    // In a tiny budget not even each column's empty arrays fit.
    isPossible =
        sample.rows() > 0 && ClusterLevel.heapBound(new Partition(ranks, 1), 1) <= maxHeap / 2;
  }

  /** The queries are counted on all rows, since a sample cannot show its own errors. */
  @Override
  public Optional<Tally<?>> tally() {
    return isPossible && !isWholeTable() ? Optional.of(validation.get()) : Optional.empty();
  }

  @Override
  public Synopsis build() {
    if (!isPossible) {
      return ValueClusters.empty(context);
    }
    PartitionPlan plan = plan();
    EncodedPartition whole = write(plan, 1);
    if (isWholeTable() && whole.isComplete()) {
      return ValueClusters.of(whole, LevelWeights.finestOf(whole.levels().size()), context);
    } else if (isWholeTable()) {
      validation.get().addAll(sample);
    }
    ScoredPartition best = score(whole, BuildThreads.of(context));
    // Thinning only helps where cuts were left unmade.
    if (!whole.isComplete() && best.error() > GOOD_ENOUGH) {
      best = best.better(bestThinned(plan));
    }
    return ValueClusters.of(best.encoded, best.levelWeights.weights(), context);
  }

  /** Tries a guessed thinning and a lighter one, then one more step in the better direction. */
  private ScoredPartition bestThinned(PartitionPlan plan) {
    double guess = Math.max(2, GUESSED_BITS * plan.dependence().independentBits() / bitsPerRow());
    List<ScoredPartition> tried =
        BuildThreads.of(context)
            .map(
                List.of(guess, guess / THINNING_STEP),
                thinning -> score(write(plan, thinning), BuildThreads.ONE));
    ScoredPartition upper = tried.get(0);
    ScoredPartition lower = tried.get(1);
    double next =
        upper.error() < lower.error()
            ? guess * THINNING_STEP
            : guess / THINNING_STEP / THINNING_STEP;
    return next > 1
        ? lower.better(upper).better(score(write(plan, next), BuildThreads.of(context)))
        : lower.better(upper);
  }

  /** Writes a layout, and again with less room for as long as the writer's forecasts fail. */
  private EncodedPartition write(PartitionPlan plan, double thinning) {
    int maxBytes = context.budget() - ValueClusters.HEAD_BYTES;
    for (double margin = 0; ; margin = Math.min(1, MARGIN_GROWTH * margin + FIRST_MARGIN)) {
      EncodedPartition encoded =
          new PartitionWriter(
                  plan, (int) ((1 - margin) * maxBytes), (long) ((1 - margin) * maxHeap))
              .write(thinning);
      if (encoded.code().length <= maxBytes && encoded.heapSize() <= maxHeap) {
        return encoded;
      }
    }
  }

  private ScoredPartition score(EncodedPartition encoded, BuildThreads threads) {
    List<double[]> estimates =
        threads.map(
            encoded.levels(), level -> validation.get().estimates(level, context.rowCount()));
    return new ScoredPartition(encoded, LevelWeights.fit(estimates, validation.get().truths()));
  }

  private ValidationQueries makeUpQueries() {
    int[] all = IntStream.range(0, sample.columns()).toArray();
    int[] asked = IntStream.of(all).filter(column -> !isKey(column)).toArray();
    return ValidationQueries.of(
        sample, context.group().columns(), asked.length > 1 ? asked : all, random(0));
  }

  private PartitionPlan plan() {
    ColumnDependence dependence = new ColumnDependence(sample);
    List<ColumnPriority> priorities =
        IntStream.range(0, sample.columns())
            .mapToObj(
                column ->
                    ColumnPriority.of(isKey(column), dependence.strongest(column), bitsPerRow()))
            .toList();
    return new PartitionPlan(
        sample, dependence, priorities, CutPlanner.of(sample, priorities, random(1)));
  }

  private boolean isKey(int column) {
    return ColumnPriority.isKey(
        context.column(context.group().columns().get(column)), context.rowCount());
  }

  private double bitsPerRow() {
    return (double) Byte.SIZE * context.budget() / sample.rows();
  }

  private boolean isWholeTable() {
    return sample.rows() == context.rowCount();
  }

  private SplittableRandom random(int purpose) {
    return new SplittableRandom(2 * context.seed() + purpose);
  }

  private record ScoredPartition(EncodedPartition encoded, LevelWeights levelWeights) {
    double error() {
      return levelWeights.error();
    }

    /** The better of two. */
    ScoredPartition better(ScoredPartition other) {
      return other.error() < error() ? other : this;
    }
  }
}
