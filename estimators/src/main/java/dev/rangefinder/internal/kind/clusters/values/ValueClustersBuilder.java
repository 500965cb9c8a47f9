package dev.rangefinder.internal.kind.clusters.values;

import com.google.common.base.Suppliers;
import dev.rangefinder.internal.column.Ranks;
import dev.rangefinder.internal.kind.clusters.values.PartitionWriter.Draft;
import dev.rangefinder.synopsis.BuildContext;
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
  /** Of eight times the budget in heap, the stored bytes take one. */
  private static final int HEAP_PER_BYTE = 7;

  /** The heap of the objects round the levels. */
  private static final int FIXED_HEAP = 512;

  /** A member is mostly worth about this share of {@link Dependence#bitsApart}. */
  private static final double GUESSED_BITS = 0.7;

  /** The ratio of one thinning that is tried to the next. */
  private static final double THINNING_STEP = 1.6;

  /** An error so small that no other layout is tried. */
  private static final double GOOD_ENOUGH = 0.003;

  private final BuildContext context;
  private final Sample sample;
  private final long maxHeap;
  private final boolean isPossible;
  private final Supplier<Trial> trial = Suppliers.memoize(this::makeUpQueries);

  /** Takes the sample. */
  public ValueClustersBuilder(BuildContext context) {
    this.context = context;
    List<Integer> ordinals = context.group().columns();
    List<Ranks> ranks = ValueClusters.ranks(context);
    sample = Sample.of(context.sample(), ordinals, ranks, context.budget());
    maxHeap =
        (long) HEAP_PER_BYTE * context.budget()
            - FIXED_HEAP
            - ranks.stream().mapToLong(Ranks::heapSize).sum();
    // In a tiny budget not even each column's empty arrays fit.
    isPossible = sample.rows() > 0 && Clusters.heapBound(new Partition(ranks, 1), 1) <= maxHeap / 2;
  }

  /** The queries are counted on all rows, since a sample cannot show its own errors. */
  @Override
  public Optional<Tally<?>> tally() {
    return isPossible && !isWholeTable() ? Optional.of(trial.get()) : Optional.empty();
  }

  @Override
  public Synopsis build() {
    if (!isPossible) {
      return ValueClusters.empty(context);
    }
    Plan plan = plan();
    Draft whole = write(plan, 1);
    if (isWholeTable() && whole.isComplete()) {
      return ValueClusters.of(whole, Blend.finestOf(whole.levels().size()), context);
    } else if (isWholeTable()) {
      trial.get().addAll(sample);
    }
    Layout best = judge(whole);
    // Thinning only helps where cuts were left unmade.
    if (!whole.isComplete() && best.error() > GOOD_ENOUGH) {
      best = best.or(bestThinned(plan));
    }
    return ValueClusters.of(best.draft, best.blend.weights(), context);
  }

  /** Tries a guess and less thinning than that, and then one step on from the better. */
  private Layout bestThinned(Plan plan) {
    double guess = Math.max(2, GUESSED_BITS * plan.dependence().bitsApart() / bitsPerRow());
    Layout upper = judge(write(plan, guess));
    Layout lower = judge(write(plan, guess / THINNING_STEP));
    double next =
        upper.error() < lower.error()
            ? guess * THINNING_STEP
            : guess / THINNING_STEP / THINNING_STEP;
    return next > 1 ? lower.or(upper).or(judge(write(plan, next))) : lower.or(upper);
  }

  /** Writes a layout, and again with less room for as long as the writer's forecasts fail. */
  private Draft write(Plan plan, double thinning) {
    int maxBytes = context.budget() - ValueClusters.HEAD_BYTES;
    for (double margin = 0; ; margin = Math.min(1, 3 * margin + 0.01)) {
      Draft draft =
          new PartitionWriter(
                  plan, (int) ((1 - margin) * maxBytes), (long) ((1 - margin) * maxHeap))
              .write(thinning);
      if (draft.code().length <= maxBytes && draft.heapSize() <= maxHeap) {
        return draft;
      }
    }
  }

  private Layout judge(Draft draft) {
    List<double[]> estimates =
        draft.levels().stream()
            .map(level -> trial.get().estimates(level, context.rowCount()))
            .toList();
    return new Layout(draft, Blend.fit(estimates, trial.get().truths()));
  }

  private Trial makeUpQueries() {
    int[] all = IntStream.range(0, sample.columns()).toArray();
    int[] asked = IntStream.of(all).filter(column -> !isKey(column)).toArray();
    return Trial.of(sample, context.group().columns(), asked.length > 1 ? asked : all, random(0));
  }

  private Plan plan() {
    Dependence dependence = new Dependence(sample);
    List<Claim> claims =
        IntStream.range(0, sample.columns())
            .mapToObj(column -> Claim.of(isKey(column), dependence.strongest(column), bitsPerRow()))
            .toList();
    return new Plan(sample, dependence, claims, CutPlan.of(sample, claims, random(1)));
  }

  private boolean isKey(int column) {
    return Claim.isKey(context.column(context.group().columns().get(column)), context.rowCount());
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

  private record Layout(Draft draft, Blend blend) {
    double error() {
      return blend.error();
    }

    /** The better of two. */
    Layout or(Layout other) {
      return other.error() < error() ? other : this;
    }
  }
}
