package dev.rangefinder.internal.kind.clusters.values;

import dev.rangefinder.internal.kind.clusters.values.PartitionCodec.Opcode;
import dev.rangefinder.internal.toolkit.io.DecodeLimit;
import dev.rangefinder.internal.toolkit.io.DecodeLimit.DecodeCost;
import dev.rangefinder.internal.toolkit.io.Encoder;
import java.util.List;

/** Makes and stores as many of the planned cuts as fit in a number of bytes and of heap. */
final class PartitionWriter {
  /** Room for a cut's own description, and for the steps that may follow it. */
  private static final int CUT_RESERVE = 32;

  /** Cuts that do not fit are passed over for smaller ones, but only so many. */
  private static final int MAX_REFUSALS = 40;

  /** Thinning samples each cluster, so it waits until they number this share of what it keeps. */
  private static final double STRATA_SHARE = 0.03;

  /** So many of the cuts to come decide which rows a thinning keeps. */
  private static final int SORTING_CUTS = 1000;

  /** Each level has this many times the clusters of the last. */
  private static final int LEVEL_GROWTH = 6;

  /**
   * A coarse level has at most this share of the members, and all of them this share of the heap.
   */
  private static final double COARSE_SHARE = 0.25;

  /** The heap is measured anew only once its bound has grown by this factor. */
  private static final double REMEASURE = 1.02;

  private final PartitionPlan plan;
  private final int maxBytes;
  private final long maxHeap;
  private final Encoder encoder = new Encoder();
  private final PartitionCodec code;
  private final Partition partition;
  private final RowOrder rowOrder;
  private final int[] columnBytes;
  private int nextLevel = 1;

  /** The bound on the last level's heap when it was last measured, and by how much it was high. */
  private long measuredBound;

  private long heapSlack;

  PartitionWriter(PartitionPlan plan, int maxBytes, long maxHeap) {
    this.plan = plan;
    this.maxBytes = maxBytes;
    this.maxHeap = maxHeap;
    code =
        new PartitionCodec(
            encoder, plan.sample().ranks(), plan.sample().rows(), DecodeLimit.unlimited());
    partition = code.partition();
    rowOrder = new RowOrder(plan.sample());
    columnBytes = new int[partition.columns()];
  }

  /**
   * A stored partition.
   *
   * @param leastBytes the size to which it must be padded
   * @param isComplete whether no cut was refused for lack of room
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
  record EncodedPartition(
      byte[] code, List<ClusterLevel> levels, int leastBytes, boolean isComplete) {
    long heapSize() {
      return heapOf(levels);
    }
  }

  /**
   * Writes the code. Sizes are only forecast while writing, so the caller checks the limits.
   *
   * @param thinning how many rows a member is to stand for once the clusters are many
   */
  EncodedPartition write(double thinning) {
    List<ColumnCut> cuts = plan.cuts();
    int factor = (int) Math.round(thinning * Partition.UNIT_FACTOR);
    double members = partition.sampledRows() / thinning;
    int refusals = 0;
    for (int i = 0; i < cuts.size() && refusals < MAX_REFUSALS; i++) {
      if (partition.clusters() >= nextLevel && partition.clusters() < COARSE_SHARE * members) {
        keepLevel();
      }
      if (factor > Partition.UNIT_FACTOR
          && partition.clusters() >= STRATA_SHARE * members
          && isReadable(code.costOfThinning(), partition.clusters())) {
        rowOrder.thin(partition, factor, cuts.subList(i, Math.min(cuts.size(), i + SORTING_CUTS)));
        code.step(Opcode.THIN);
        code.thin(factor);
        factor = Partition.UNIT_FACTOR;
      }
      int column = cuts.get(i).column();
      if (columnBytes[column] <= plan.priorities().get(column).budgetShare() * maxBytes) {
        int before = encoder.size();
        refusals += tryCut(cuts.get(i)) ? 0 : 1;
        columnBytes[column] += encoder.size() - before;
      }
    }
    code.step(Opcode.END);
    code.keep();
    // The stored form pads to just past its cost.
    int leastBytes = code.spent().plus(new DecodeCost(1, 1)).leastBytes();
    return new EncodedPartition(encoder.finish(), code.levels(), leastBytes, refusals == 0);
  }

  private void keepLevel() {
    nextLevel = LEVEL_GROWTH * Math.max(partition.clusters(), 2);
    DecodeCost cost = code.costOfLevel(partition.clusters());
    if (heapOf(code.levels()) + cost.heap() <= COARSE_SHARE * maxHeap
        && isReadable(cost, partition.clusters())) {
      code.step(Opcode.KEEP);
      code.keep();
    }
  }

  private boolean tryCut(ColumnCut cut) {
    ClustersOnCut onCut = code.findClustersOn(cut);
    // The forecast is what the cut would cost if other columns told nothing about it.
    double bitsPerMember = CutPlanner.entropy(partition.shareAbove(cut));
    double bits = 0;
    int splits = 0;
    for (int i = 0; i < onCut.size; i++) {
      int cluster = onCut.clusters[i];
      int members = partition.members(cluster);
      bits +=
          Math.min(members * bitsPerMember, Integer.SIZE - Integer.numberOfLeadingZeros(members));
      splits += members > 1 ? 1 : 0;
    }
    int clusters = partition.clusters() + splits;
    // One more slice takes a rank, and may take a bit more in every cluster.
    DecodeCost slice = new DecodeCost(0, 32 + clusters / 4);
    if (encoder.size() + CUT_RESERVE + bits / Byte.SIZE > maxBytes
        || !isReadable(code.costOfCut().plus(slice), clusters)
        || !fitsHeap(ClusterLevel.heapBound(partition, clusters) + slice.heap())) {
      return false;
    }
    for (int i = 0; i < onCut.size; i++) {
      int cluster = onCut.clusters[i];
      onCut.above[i] = rowOrder.divide(cluster, cluster + partition.members(cluster), cut);
    }
    code.step(Opcode.CUT);
    code.codeSides(code.cut(cut), plan.dependence()::closestTo);
    return true;
  }

  /** Whether a reader would take a step, and then a last level of so many clusters. */
  private boolean isReadable(DecodeCost step, int clusters) {
    return DecodeLimit.forBytes(maxBytes)
        .allows(code.spent().plus(step).plus(code.costOfLevel(clusters)));
  }

  /** Blocks pack better than their bound, so near the limit the heap is measured. */
  private boolean fitsHeap(long bound) {
    long room = maxHeap - heapOf(code.levels());
    if (bound - heapSlack > room) {
      long present = ClusterLevel.heapBound(partition, partition.clusters());
      if (present > REMEASURE * measuredBound) {
        measuredBound = present;
        heapSlack = present - new ClusterLevel(partition).heapSize();
      }
    }
    return bound - heapSlack <= room;
  }

  private static long heapOf(List<ClusterLevel> levels) {
    return levels.stream().mapToLong(ClusterLevel::heapSize).sum();
  }
}
