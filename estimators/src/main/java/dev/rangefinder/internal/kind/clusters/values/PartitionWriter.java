package dev.rangefinder.internal.kind.clusters.values;

import dev.rangefinder.internal.io.Encoder;
import dev.rangefinder.internal.kind.clusters.values.PartitionCode.Step;
import java.util.List;
import java.util.SplittableRandom;

/** Makes and stores as many of the planned cuts as fit in a number of bytes and of heap. */
final class PartitionWriter {
  /** Room for a cut's own description, and for the steps that may follow it. */
  private static final int CUT_RESERVE = 32;

  /** Cuts that do not fit are passed over for smaller ones, but only so many. */
  private static final int MAX_REFUSALS = 40;

  /** Thinning waits until the clusters are this share of the members that it will leave. */
  private static final double STRATA = 0.3;

  /** So many of the cuts to come decide which rows a thinning keeps. */
  private static final int SORTING_CUTS = 300;

  /** Each level has this many times the clusters of the last. */
  private static final int LEVEL_GROWTH = 6;

  /** The most that a coarse level has of the members, and that all have of the heap. */
  private static final double COARSE_SHARE = 0.25;

  private final Sample sample;
  private final Dependence dependence;
  private final int maxBytes;
  private final Effort limit;
  private final Encoder encoder = new Encoder();
  private final PartitionCode code;
  private final Partition partition;
  private final Line line;
  private final int[][] related;
  private int nextLevel = 1;

  PartitionWriter(Sample sample, Dependence dependence, int maxBytes, long maxHeap) {
    this.sample = sample;
    this.dependence = dependence;
    this.maxBytes = maxBytes;
    limit = new Effort(Effort.allowedFor(maxBytes).work(), maxHeap);
    code =
        new PartitionCode(
            encoder, sample.ranks(), sample.rows(), new Effort(Long.MAX_VALUE, Long.MAX_VALUE));
    partition = code.partition();
    line = new Line(sample);
    related = new int[sample.columns()][0];
  }

  /**
   * A stored partition.
   *
   * @param leastBytes the size to which it must be padded
   * @param isComplete whether every planned cut was made
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
  record Draft(byte[] code, List<Clusters> levels, int leastBytes, boolean isComplete) {}

  /**
   * Writes the code. Bytes are kept within their limit by forecast, so the caller checks them.
   *
   * @param thinning how many rows a member is to stand for once the clusters are many
   */
  Draft write(List<Cut> cuts, double thinning, SplittableRandom random) {
    int factor = (int) Math.round(thinning * Partition.UNIT_FACTOR);
    double members = sample.rows() / thinning;
    int refusals = 0;
    for (int i = 0; i < cuts.size() && refusals < MAX_REFUSALS; i++) {
      if (partition.clusters() >= nextLevel && partition.clusters() < COARSE_SHARE * members) {
        keepLevel();
      }
      if (factor > Partition.UNIT_FACTOR
          && partition.clusters() >= STRATA * members
          && canAfford(code.effortOfThinning(), 0)) {
        line.thin(
            partition, factor, cuts.subList(i, Math.min(cuts.size(), i + SORTING_CUTS)), random);
        code.step(Step.THIN);
        code.thin(factor);
        factor = Partition.UNIT_FACTOR;
      }
      refusals += tryCut(cuts.get(i)) ? 0 : 1;
    }
    code.step(Step.END);
    code.keep();
    return new Draft(encoder.finish(), code.levels(), code.spent().leastBytes(), refusals == 0);
  }

  private void keepLevel() {
    nextLevel = LEVEL_GROWTH * Math.max(partition.clusters(), 2);
    Effort effort = code.effortOfLevel(partition.clusters());
    if (code.spent().plus(effort).heap() <= COARSE_SHARE * limit.heap() && canAfford(effort, 0)) {
      code.step(Step.KEEP);
      code.keep();
    }
  }

  private boolean tryCut(Cut cut) {
    Crossing crossing = code.cross(cut);
    // The forecast is what the cut would cost if other columns told nothing about it.
    double bitsPerMember = CutPlan.entropy(partition.shareAbove(cut));
    double bits = 0;
    int splits = 0;
    for (int i = 0; i < crossing.size; i++) {
      int cluster = crossing.clusters[i];
      int members = partition.members(cluster);
      bits +=
          Math.min(members * bitsPerMember, Integer.SIZE - Integer.numberOfLeadingZeros(members));
      splits += members > 1 ? 1 : 0;
    }
    // One more cell takes a rank, and may take a bit more in every cluster.
    Effort cell = new Effort(0, 32 + (partition.clusters() + splits) / 4);
    if (encoder.size() + CUT_RESERVE + bits / Byte.SIZE > maxBytes
        || !canAfford(code.effortOfCut().plus(cell), splits)) {
      return false;
    }
    for (int i = 0; i < crossing.size; i++) {
      int cluster = crossing.clusters[i];
      crossing.above[i] = line.divide(cluster, cluster + partition.members(cluster), cut);
    }
    if (partition.cellCount(cut.column()) == 1) {
      related[cut.column()] =
          dependence.closestTo(cut.column(), SideModel.relatedCount(sample.columns()));
    }
    code.step(Step.CUT);
    code.sides(code.cut(cut), related[cut.column()]);
    return true;
  }

  /** Whether a step that adds so many clusters leaves enough for the last level. */
  private boolean canAfford(Effort step, int newClusters) {
    return code.spent()
        .plus(step)
        .plus(code.effortOfLevel(partition.clusters() + newClusters))
        .isWithin(limit);
  }
}
