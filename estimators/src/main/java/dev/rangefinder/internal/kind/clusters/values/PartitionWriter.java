package dev.rangefinder.internal.kind.clusters.values;

import dev.rangefinder.internal.io.Encoder;
import dev.rangefinder.internal.kind.clusters.values.PartitionCode.Step;
import java.util.List;

/** Makes and stores as many of the planned cuts as fit in a number of bytes and of heap. */
final class PartitionWriter {
  /** Room for a cut's own description, and for the steps that may follow it. */
  private static final int CUT_RESERVE = 32;

  /** Cuts that do not fit are passed over for smaller ones, but only so many. */
  private static final int MAX_REFUSALS = 40;

  /** Thinning waits until the clusters are this share of the members that it will leave. */
  private static final double STRATA = 0.03;

  /** So many of the cuts to come decide which rows a thinning keeps. */
  private static final int SORTING_CUTS = 1000;

  /** Each level has this many times the clusters of the last. */
  private static final int LEVEL_GROWTH = 6;

  /** The most that a coarse level has of the members, and that all have of the heap. */
  private static final double COARSE_SHARE = 0.25;

  /** The heap is measured anew only once its bound has grown by this factor. */
  private static final double REMEASURE = 1.02;

  private final Plan plan;
  private final int maxBytes;
  private final long maxHeap;
  private final Encoder encoder = new Encoder();
  private final PartitionCode code;
  private final Partition partition;
  private final Line line;
  private final int[] columnBytes;
  private int nextLevel = 1;

  /** The bound on the last level's heap when it was last measured, and by how much it was high. */
  private long measuredBound;

  private long heapSlack;

  PartitionWriter(Plan plan, int maxBytes, long maxHeap) {
    this.plan = plan;
    this.maxBytes = maxBytes;
    this.maxHeap = maxHeap;
    code =
        new PartitionCode(encoder, plan.sample().ranks(), plan.sample().rows(), Effort.UNLIMITED);
    partition = code.partition();
    line = new Line(plan.sample());
    columnBytes = new int[partition.columns()];
  }

  /**
   * A stored partition.
   *
   * @param leastBytes the size to which it must be padded
   * @param isComplete whether no cut was refused for lack of room
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
  record Draft(byte[] code, List<Clusters> levels, int leastBytes, boolean isComplete) {
    long heapSize() {
      return heapOf(levels);
    }
  }

  /**
   * Writes the code. The limits are kept by forecast, so the caller checks them.
   *
   * @param thinning how many rows a member is to stand for once the clusters are many
   */
  Draft write(double thinning) {
    List<Cut> cuts = plan.cuts();
    int factor = (int) Math.round(thinning * Partition.UNIT_FACTOR);
    double members = partition.sampledRows() / thinning;
    int refusals = 0;
    for (int i = 0; i < cuts.size() && refusals < MAX_REFUSALS; i++) {
      if (partition.clusters() >= nextLevel && partition.clusters() < COARSE_SHARE * members) {
        keepLevel();
      }
      if (factor > Partition.UNIT_FACTOR
          && partition.clusters() >= STRATA * members
          && isReadable(code.effortOfThinning(), partition.clusters())) {
        line.thin(partition, factor, cuts.subList(i, Math.min(cuts.size(), i + SORTING_CUTS)));
        code.step(Step.THIN);
        code.thin(factor);
        factor = Partition.UNIT_FACTOR;
      }
      int column = cuts.get(i).column();
      if (columnBytes[column] <= plan.claims().get(column).budgetShare() * maxBytes) {
        int before = encoder.size();
        refusals += tryCut(cuts.get(i)) ? 0 : 1;
        columnBytes[column] += encoder.size() - before;
      }
    }
    code.step(Step.END);
    code.keep();
    return new Draft(encoder.finish(), code.levels(), code.spent().leastBytes(), refusals == 0);
  }

  private void keepLevel() {
    nextLevel = LEVEL_GROWTH * Math.max(partition.clusters(), 2);
    Effort effort = code.effortOfLevel(partition.clusters());
    if (heapOf(code.levels()) + effort.heap() <= COARSE_SHARE * maxHeap
        && isReadable(effort, partition.clusters())) {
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
    int clusters = partition.clusters() + splits;
    // One more cell takes a rank, and may take a bit more in every cluster.
    Effort cell = new Effort(0, 32 + clusters / 4);
    if (encoder.size() + CUT_RESERVE + bits / Byte.SIZE > maxBytes
        || !isReadable(code.effortOfCut().plus(cell), clusters)
        || !fitsHeap(Clusters.heapBound(partition, clusters) + cell.heap())) {
      return false;
    }
    for (int i = 0; i < crossing.size; i++) {
      int cluster = crossing.clusters[i];
      crossing.above[i] = line.divide(cluster, cluster + partition.members(cluster), cut);
    }
    code.step(Step.CUT);
    code.sides(code.cut(cut), plan.dependence()::closestTo);
    return true;
  }

  /** Whether a reader would take a step, and then a last level of so many clusters. */
  private boolean isReadable(Effort step, int clusters) {
    return code.spent()
        .plus(step)
        .plus(code.effortOfLevel(clusters))
        .isWithin(Effort.allowedFor(maxBytes));
  }

  /** Blocks pack better than their bound, so near the limit the heap is measured. */
  private boolean fitsHeap(long bound) {
    long room = maxHeap - heapOf(code.levels());
    if (bound - heapSlack > room) {
      long present = Clusters.heapBound(partition, partition.clusters());
      if (present > REMEASURE * measuredBound) {
        measuredBound = present;
        heapSlack = present - new Clusters(partition).heapSize();
      }
    }
    return bound - heapSlack <= room;
  }

  private static long heapOf(List<Clusters> levels) {
    return levels.stream().mapToLong(Clusters::heapSize).sum();
  }
}
