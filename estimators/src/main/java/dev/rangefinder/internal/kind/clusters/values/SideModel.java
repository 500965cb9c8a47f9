package dev.rangefinder.internal.kind.clusters.values;

import dev.rangefinder.internal.io.Coder;
import java.util.Arrays;

/**
 * Predicts on which side of a cut a cluster's members lie, so that what other columns imply costs
 * few bits.
 *
 * <p>It is a logistic regression with a term for the cluster's cell in each related column, and one
 * that drifts along the line of clusters. Each cut is learnt afresh, as by a Kalman filter with
 * independent terms; how much each related column matters is carried from cut to cut. Writer and
 * reader must agree to the bit, so there is only plain arithmetic and {@link StrictMath}, and every
 * constant here is part of the stored form.
 */
final class SideModel {
  private static final int MAX_RELATED = 9;

  // The terms that come before those of the related columns' cells.
  private static final int BIAS = 0;
  private static final int DRIFT = 1;
  private static final int OWN_TERMS = 2;

  private static final double BIAS_VARIANCE = 0.05;
  private static final double DRIFT_VARIANCE = 0.2;

  /** The part of the drift that lasts from one cluster to the next. */
  private static final double PERSISTENCE = 0.98;

  private static final double FIRST_RELEVANCE = 0.5;
  private static final double LEAST_RELEVANCE = 0.01;
  private static final double MOST_RELEVANCE = 20;

  /** The old relevance counts as this many terms. */
  private static final double INERTIA = 3;

  private static final int MAX_LOGIT = 8;
  private static final int STEPS_PER_LOGIT = 128;
  private static final double[] LOGISTIC = new double[2 * MAX_LOGIT * STEPS_PER_LOGIT + 1];

  static {
    Arrays.setAll(
        LOGISTIC, i -> 1 / (1 + StrictMath.exp(MAX_LOGIT - (double) i / STEPS_PER_LOGIT)));
  }

  private final Partition partition;
  private final CountCode counts = new CountCode();
  private final double[] means;
  private final double[] variances;

  /** For each related column: the clusters' cells, and the term of its first cell. */
  private final char[][] cells;

  private final int[] firstTerms;

  /** The terms that apply to the present cluster. */
  private final int[] terms;

  SideModel(Partition partition) {
    this.partition = partition;
    int related = relatedCount(partition.columns());
    means = new double[OWN_TERMS + related * Partition.MAX_CELLS];
    variances = new double[means.length];
    cells = new char[related][];
    firstTerms = new int[related + 1];
    terms = new int[OWN_TERMS + related];
    terms[DRIFT] = DRIFT;
  }

  /** How many related columns each of so many columns has. */
  static int relatedCount(int columns) {
    return Math.min(MAX_RELATED, columns - 1);
  }

  /** Codes how many members of each cluster across a cut lie above it. */
  void code(Coder coder, Cut cut, Habits habits, Crossing crossing) {
    start(cut, habits);
    for (int i = 0; i < crossing.size; i++) {
      crossing.above[i] = code(coder, habits, crossing.clusters[i], crossing.above[i]);
    }
    for (int i = 0; i < cells.length; i++) {
      habits.relevance[i] = learntRelevance(habits.relevance[i], firstTerms[i], firstTerms[i + 1]);
    }
  }

  private void start(Cut cut, Habits habits) {
    firstTerms[0] = OWN_TERMS;
    for (int i = 0; i < cells.length; i++) {
      cells[i] = partition.cells(habits.related[i]);
      firstTerms[i + 1] = firstTerms[i] + partition.cellCount(habits.related[i]);
      Arrays.fill(variances, firstTerms[i], firstTerms[i + 1], habits.relevance[i]);
    }
    Arrays.fill(means, 0, firstTerms[cells.length], 0);
    double share = Math.max(1e-4, Math.min(1 - 1e-4, partition.shareAbove(cut)));
    means[BIAS] = StrictMath.log(share / (1 - share));
    variances[BIAS] = BIAS_VARIANCE;
    variances[DRIFT] = 0;
  }

  private int code(Coder coder, Habits habits, int cluster, int count) {
    double lasting = PERSISTENCE * PERSISTENCE;
    means[DRIFT] *= PERSISTENCE;
    variances[DRIFT] = lasting * variances[DRIFT] + (1 - lasting) * DRIFT_VARIANCE;
    for (int i = 0; i < cells.length; i++) {
      terms[OWN_TERMS + i] = firstTerms[i] + cells[i][cluster];
    }
    double logit = 0;
    double doubt = 0;
    for (int term : terms) {
      logit += means[term];
      doubt += variances[term];
    }
    double chance = logistic(logit / StrictMath.sqrt(1 + Math.PI / 8 * doubt));
    int members = partition.members(cluster);
    double likeness = habits.likeness(members);
    int above = counts.code(coder, count, members, chance, likeness);
    double miss = above - members * chance;
    double variance = chance * (1 - chance);
    habits.learnLikeness(members, miss, variance);
    double gain = 1 / (1 + (members - 1) * likeness + members * variance * doubt);
    for (int term : terms) {
      double step = variances[term] * gain;
      means[term] += step * miss;
      variances[term] -= step * variances[term] * members * variance;
    }
    return above;
  }

  /** MacKay's update: the terms' squares over how many of them the data have settled. */
  private double learntRelevance(double relevance, int from, int to) {
    double squares = INERTIA * relevance;
    double settled = INERTIA;
    for (int term = from; term < to; term++) {
      squares += means[term] * means[term];
      settled += 1 - variances[term] / relevance;
    }
    return Math.max(LEAST_RELEVANCE, Math.min(MOST_RELEVANCE, squares / settled));
  }

  private static double logistic(double logit) {
    int index = (int) ((logit + MAX_LOGIT) * STEPS_PER_LOGIT + 0.5);
    return LOGISTIC[Math.max(0, Math.min(LOGISTIC.length - 1, index))];
  }

  /** What one column's cuts so far have taught. */
  static final class Habits {
    private static final double FIRST_LIKENESS = 0.2;
    private static final double FADING = 0.99;

    private final int[] related;

    /** For each related column, the variance that its terms are expected to have. */
    private final double[] relevance;

    // By the size of cluster: fading sums whose ratio is the correlation of two members.
    private final double[] excess = new double[Integer.SIZE];
    private final double[] spread = new double[Integer.SIZE];

    Habits(int[] related) {
      this.related = related;
      relevance = new double[related.length];
      Arrays.fill(relevance, FIRST_RELEVANCE);
      Arrays.fill(excess, FIRST_LIKENESS);
      Arrays.fill(spread, 1);
    }

    private double likeness(int members) {
      int size = Integer.numberOfLeadingZeros(members);
      return Math.max(1e-3, Math.min(0.98, excess[size] / spread[size]));
    }

    private void learnLikeness(int members, double miss, double variance) {
      if (members > 1) {
        int size = Integer.numberOfLeadingZeros(members);
        excess[size] = FADING * excess[size] + (miss * miss / members - variance) / (members - 1);
        spread[size] = FADING * spread[size] + variance;
      }
    }
  }
}
