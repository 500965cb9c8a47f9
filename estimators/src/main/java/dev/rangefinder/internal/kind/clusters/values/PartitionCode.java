package dev.rangefinder.internal.kind.clusters.values;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.column.Ranks;
import dev.rangefinder.internal.io.Coder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * The stored form of a {@link Partition}: the steps that make it, in one arithmetic code. Each
 * method writes or reads, as its {@link Coder} does, and then takes the step.
 *
 * <pre>
 * code: sampled rows | steps | END
 * step: CUT column slot | related columns, at the column's first cut | a count for each cluster,
 *       THIN factor, or
 *       KEEP, which makes the partition so far a level, as END does
 * </pre>
 *
 * <p>The order of the rows is never stored, which saves each of n rows about log2(n / e) bits.
 */
final class PartitionCode {
  private static final int WORK_PER_STEP = 50_000;
  private static final int WORK_PER_COUNT = 100;
  private static final int WORK_PER_VALUE = 8;
  private static final List<Step> STEPS = List.of(Step.CUT, Step.THIN, Step.KEEP, Step.END);

  private final Coder coder;
  private final Effort limit;
  private final Partition partition;
  private final Crossing crossing;
  private final SideModel model;
  private final Map<Integer, SideModel.Habits> habits = new HashMap<>();
  private final List<Clusters> levels = new ArrayList<>();
  private final int[] stepContexts = new int[16];
  private final int[] columnContexts = new int[16];
  private final int[] slotContexts = new int[16];
  private final int[] otherContexts = new int[64];
  private Effort spent = new Effort(0, 0);

  /** What comes next. */
  enum Step {
    CUT,
    THIN,
    KEEP,
    END
  }

  PartitionCode(Coder coder, List<Ranks> ranks, int sampledRows, Effort limit) {
    this.coder = coder;
    this.limit = limit;
    int rows = coder.unsigned(sampledRows, otherContexts, 0);
    checkArgument(
        rows > 0 && rows <= Sample.maxRows(ranks.size()), "%s rows cannot be a sample", rows);
    long heap = ranks.stream().mapToLong(Ranks::heapSize).sum();
    spend(new Effort((long) WORK_PER_VALUE * rows * ranks.size(), heap));
    partition = new Partition(ranks, rows);
    crossing = new Crossing(rows);
    model = new SideModel(partition);
  }

  /** Reads a whole code, and returns its levels from coarse to fine. */
  static List<Clusters> read(Coder decoder, List<Ranks> ranks, Effort limit) {
    PartitionCode code = new PartitionCode(decoder, ranks, 0, limit);
    Step step;
    do {
      step = code.step(Step.END);
      switch (step) {
        case CUT -> {
          Cut cut = code.cut(new Cut(0, 0));
          code.cross(cut);
          code.sides(cut, column -> new int[SideModel.relatedCount(ranks.size())]);
        }
        case THIN -> code.thin(0);
        case KEEP, END -> code.keep();
      }
    } while (step != Step.END);
    return code.levels;
  }

  Partition partition() {
    return partition;
  }

  List<Clusters> levels() {
    return levels;
  }

  Effort spent() {
    return spent;
  }

  Step step(Step step) {
    int last = STEPS.size() - 1;
    return STEPS.get((int) coder.between(STEPS.indexOf(step), 0, last, stepContexts, 0));
  }

  /** Codes where a cut lies. */
  Cut cut(Cut cut) {
    int column = column(cut.column());
    return new Cut(
        column, (int) coder.between(cut.slot(), 1, partition.slots(column) - 1, slotContexts, 0));
  }

  /** Finds the clusters across a cut, and codes nothing. */
  Crossing cross(Cut cut) {
    partition.findAcross(cut, crossing);
    return crossing;
  }

  /** Codes the counts of the last {@link #cross}, which a writer has filled in. */
  void sides(Cut cut, IntFunction<int[]> related) {
    spend(effortOfCut());
    model.code(
        coder,
        cut,
        habits.computeIfAbsent(cut.column(), column -> habits(related.apply(column))),
        crossing);
    partition.divide(cut, crossing);
  }

  void thin(int factor) {
    spend(effortOfThinning());
    partition.thin(
        Partition.UNIT_FACTOR + coder.unsigned(factor - Partition.UNIT_FACTOR, otherContexts, 0));
  }

  void keep() {
    spend(effortOfLevel(partition.clusters()));
    levels.add(new Clusters(partition));
  }

  /** What the cut of the last {@link #cross} takes. */
  Effort effortOfCut() {
    long work = WORK_PER_STEP + partition.length() + (long) WORK_PER_COUNT * crossing.size;
    for (int i = 0; i < crossing.size; i++) {
      work += (long) WORK_PER_VALUE * partition.members(crossing.clusters[i]);
    }
    return new Effort(work, 0);
  }

  Effort effortOfThinning() {
    return new Effort(
        WORK_PER_STEP + (long) WORK_PER_VALUE * partition.length() * partition.columns(), 0);
  }

  /** The most that a level of so many clusters takes. */
  Effort effortOfLevel(int clusters) {
    return new Effort(
        WORK_PER_STEP + 4L * WORK_PER_VALUE * clusters * partition.columns(),
        Clusters.heapBound(partition, clusters));
  }

  private void spend(Effort effort) {
    spent = spent.plus(effort);
    checkArgument(spent.isWithin(limit), "the synopsis unpacks into more than its size allows");
  }

  private SideModel.Habits habits(int[] related) {
    return new SideModel.Habits(Arrays.stream(related).map(this::column).toArray());
  }

  private int column(int column) {
    return (int) coder.between(column, 0, partition.columns() - 1, columnContexts, 0);
  }
}
