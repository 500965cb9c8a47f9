package dev.rangefinder.internal.kind.clusters.values;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.toolkit.io.Coder;
import dev.rangefinder.internal.toolkit.io.DecodeLimit;
import dev.rangefinder.internal.toolkit.io.DecodeLimit.DecodeCost;
import dev.rangefinder.synopsis.Ranks;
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
final class PartitionCodec {
  // The time of reading, in the units of a DecodeCost. The writer's padding depends on these.
  private static final int WORK_PER_STEP = 50_000;
  private static final int WORK_PER_COUNT = 100;
  private static final int WORK_PER_VALUE = 8;
  private static final List<Opcode> STEPS =
      List.of(Opcode.CUT, Opcode.THIN, Opcode.KEEP, Opcode.END);

  private final Coder coder;
  private final DecodeLimit limit;
  private final Partition partition;
  private final ClustersOnCut onCut;
  private final CutSideModel model;
  private final Map<Integer, CutSideModel.ColumnParameters> parameters = new HashMap<>();
  private final List<ClusterLevel> levels = new ArrayList<>();
  private final int[] stepContexts = new int[16];
  private final int[] columnContexts = new int[16];
  private final int[] slotContexts = new int[16];
  private final int[] otherContexts = new int[64];

  /** The kinds of step. */
  enum Opcode {
    CUT,
    THIN,
    KEEP,
    END
  }

  PartitionCodec(Coder coder, List<Ranks> ranks, int sampledRows, DecodeLimit limit) {
    this.coder = coder;
    this.limit = limit;
    int rows = coder.unsigned(sampledRows, otherContexts, 0);
    checkArgument(
        rows > 0 && rows <= SlotSample.maxRows(ranks.size()), "%s rows cannot be a sample", rows);
    long heap = ranks.stream().mapToLong(Ranks::heapSize).sum();
    limit.spend(new DecodeCost((long) WORK_PER_VALUE * rows * ranks.size(), heap));
    partition = new Partition(ranks, rows);
    onCut = new ClustersOnCut(rows);
    model = new CutSideModel(partition);
  }

  /** Reads a whole code, and returns its levels from coarse to fine. */
  static List<ClusterLevel> read(Coder decoder, List<Ranks> ranks, DecodeLimit limit) {
    PartitionCodec code = new PartitionCodec(decoder, ranks, 0, limit);
    Opcode step;
    do {
      step = code.step(Opcode.END);
      switch (step) {
        case CUT -> {
          ColumnCut cut = code.cut(new ColumnCut(0, 0));
          code.findClustersOn(cut);
          code.codeSides(cut, column -> new int[CutSideModel.relatedCount(ranks.size())]);
        }
        case THIN -> code.thin(0);
        case KEEP, END -> code.keep();
      }
    } while (step != Opcode.END);
    return code.levels;
  }

  Partition partition() {
    return partition;
  }

  List<ClusterLevel> levels() {
    return levels;
  }

  DecodeCost spent() {
    return limit.spent();
  }

  Opcode step(Opcode step) {
    int last = STEPS.size() - 1;
    return STEPS.get((int) coder.between(STEPS.indexOf(step), 0, last, stepContexts, 0));
  }

  /** Codes where a cut lies. */
  ColumnCut cut(ColumnCut cut) {
    int column = column(cut.column());
    return new ColumnCut(
        column, (int) coder.between(cut.slot(), 1, partition.slots(column) - 1, slotContexts, 0));
  }

  /** Finds the clusters across a cut, and codes nothing. */
  ClustersOnCut findClustersOn(ColumnCut cut) {
    partition.findClustersOn(cut, onCut);
    return onCut;
  }

  /**
   * Codes the counts of the last {@link #findClustersOn}, which a writer has filled in, and makes
   * the cut.
   */
  void codeSides(ColumnCut cut, IntFunction<int[]> related) {
    limit.spend(costOfCut());
    model.code(
        coder,
        cut,
        parameters.computeIfAbsent(cut.column(), column -> parameters(related.apply(column))),
        onCut);
    partition.divide(cut, onCut);
  }

  void thin(int factor) {
    limit.spend(costOfThinning());
    partition.thin(
        Partition.UNIT_FACTOR + coder.unsigned(factor - Partition.UNIT_FACTOR, otherContexts, 0));
  }

  void keep() {
    limit.spend(costOfLevel(partition.clusters()));
    levels.add(new ClusterLevel(partition));
  }

  /** What the cut of the last {@link #findClustersOn} takes. */
  DecodeCost costOfCut() {
    long work = WORK_PER_STEP + partition.length() + (long) WORK_PER_COUNT * onCut.size;
    for (int i = 0; i < onCut.size; i++) {
      work += (long) WORK_PER_VALUE * partition.members(onCut.clusters[i]);
    }
    return new DecodeCost(work, 0);
  }

  DecodeCost costOfThinning() {
    return new DecodeCost(
        WORK_PER_STEP + (long) WORK_PER_VALUE * partition.length() * partition.columns(), 0);
  }

  /** The most that a level of so many clusters takes. */
  DecodeCost costOfLevel(int clusters) {
    return new DecodeCost(
        WORK_PER_STEP + 4L * WORK_PER_VALUE * clusters * partition.columns(),
        ClusterLevel.heapBound(partition, clusters));
  }

  private CutSideModel.ColumnParameters parameters(int[] related) {
    return new CutSideModel.ColumnParameters(Arrays.stream(related).map(this::column).toArray());
  }

  private int column(int column) {
    return (int) coder.between(column, 0, partition.columns() - 1, columnContexts, 0);
  }
}
