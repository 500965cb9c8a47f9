package dev.rangefinder.internal.kind.clusters.values;

import dev.rangefinder.internal.toolkit.io.Coder;
import java.util.Arrays;

/**
 * Predicts on which side of a cut a cluster's members lie, so that what other columns imply costs
 * few bits.
 *
 * <p>It is a logistic regression with a term for the cluster's slice in each related column, and
 * one that drifts along the sequence of clusters. Each cut is learnt afresh, as by a Kalman filter
 * with independent terms; how much each related column matters is carried from cut to cut. Writer
 * and reader must agree to the bit, so there is only plain arithmetic and {@link StrictMath}, and
 * every constant here is part of the stored form.
 */
final class CutSideModel {
  /** Each related column costs time for every count that is read. */
  private static final int MAX_RELATED = 9;

  // The terms that come before those of the related columns' slices.
  private static final int BIAS = 0;
  private static final int DRIFT = 1;
  private static final int OWN_TERMS = 2;

  // Prior variances, in logits. The bias starts at the histogram's share, which is nearly right.
  private static final double BIAS_VARIANCE = 0.05;
  private static final double DRIFT_VARIANCE = 0.2;

  /** The part of the drift that lasts from one cluster to the next. */
  private static final double PERSISTENCE = 0.98;

  // A column's relevance is the prior variance of its terms. The bounds let it always recover.
  private static final double FIRST_RELEVANCE = 0.5;
  private static final double LEAST_RELEVANCE = 0.01;
  private static final double MOST_RELEVANCE = 20;

  /** The old relevance counts as this many terms. */
  private static final double INERTIA = 3;

  /** Keeps the bias finite when a cut leaves almost no rows on one side. */
  private static final double LEAST_SHARE = 1e-4;

  // The logistic function is read from a table, for speed.
  private static final int MAX_LOGIT = 8;
  private static final int STEPS_PER_LOGIT = 128;
  private static final double[] LOGISTIC = new double[2 * MAX_LOGIT * STEPS_PER_LOGIT + 1];

  static {
    Arrays.setAll(
        LOGISTIC, i -> 1 / (1 + StrictMath.exp(MAX_LOGIT - (double) i / STEPS_PER_LOGIT)));
  }

  private final Partition partition;
  private final CountCodec counts = new CountCodec();
  private final double[] means;
  private final double[] variances;

  /** For each related column: the clusters' slices, and the term of its first slice. */
  private final char[][] slices;

  private final int[] firstTerms;

  /** The terms that apply to the present cluster. */
  private final int[] terms;

  CutSideModel(Partition partition) {
    this.partition = partition;
    int related = relatedCount(partition.columns());
    means = new double[OWN_TERMS + related * Partition.MAX_SLICES];
    variances = new double[means.length];
    slices = new char[related][];
    firstTerms = new int[related + 1];
    terms = new int[OWN_TERMS + related];
    terms[DRIFT] = DRIFT;
  }

  /** How many related columns each of so many columns has. */
  static int relatedCount(int columns) {
    return Math.min(MAX_RELATED, columns - 1);
  }

  /** Codes how many members of each cluster across a cut lie above it. */
  void code(Coder coder, ColumnCut cut, ColumnParameters parameters, ClustersOnCut onCut) {
    start(cut, parameters);
    for (int i = 0; i < onCut.size; i++) {
      onCut.above[i] = code(coder, parameters, onCut.clusters[i], onCut.above[i]);
    }
    for (int i = 0; i < slices.length; i++) {
      parameters.relevance[i] =
          learntRelevance(parameters.relevance[i], firstTerms[i], firstTerms[i + 1]);
    }
  }

  private void start(ColumnCut cut, ColumnParameters parameters) {
    firstTerms[0] = OWN_TERMS;
    for (int i = 0; i < slices.length; i++) {
      slices[i] = partition.slices(parameters.related[i]);
      firstTerms[i + 1] = firstTerms[i] + partition.sliceCount(parameters.related[i]);
      Arrays.fill(variances, firstTerms[i], firstTerms[i + 1], parameters.relevance[i]);
    }
    Arrays.fill(means, 0, firstTerms[slices.length], 0);
    double share = Math.max(LEAST_SHARE, Math.min(1 - LEAST_SHARE, partition.shareAbove(cut)));
    means[BIAS] = StrictMath.log(share / (1 - share));
    variances[BIAS] = BIAS_VARIANCE;
    variances[DRIFT] = 0;
  }

  private int code(Coder coder, ColumnParameters parameters, int cluster, int count) {
    double lasting = PERSISTENCE * PERSISTENCE;
    means[DRIFT] *= PERSISTENCE;
    variances[DRIFT] = lasting * variances[DRIFT] + (1 - lasting) * DRIFT_VARIANCE;
    for (int i = 0; i < slices.length; i++) {
      terms[OWN_TERMS + i] = firstTerms[i] + slices[i][cluster];
    }
    double logit = 0;
    double logitVariance = 0;
    for (int term : terms) {
      logit += means[term];
      logitVariance += variances[term];
    }
    // The usual approximation of a logistic function's mean over a normal logit.
    double chance = logistic(logit / StrictMath.sqrt(1 + Math.PI / 8 * logitVariance));
    int members = partition.members(cluster);
    double correlation = parameters.correlation(members);
    int above = counts.code(coder, count, members, chance, correlation);
    double error = above - members * chance;
    double variance = chance * (1 - chance);
    parameters.learnCorrelation(members, error, variance);
    double gain = 1 / (1 + (members - 1) * correlation + members * variance * logitVariance);
    for (int term : terms) {
      double step = variances[term] * gain;
      means[term] += step * error;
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

  /** The parameters that are carried from one cut of a column to its next. */
  static final class ColumnParameters {
    private static final double FIRST_CORRELATION = 0.2;
    // A beta-binomial count needs a correlation strictly between 0 and 1.
    private static final double LEAST_CORRELATION = 1e-3;
    private static final double MOST_CORRELATION = 0.98;

    /** The correlation follows about the last hundred clusters. */
    private static final double FADING = 0.99;

    private final int[] related;

    /** For each related column, the variance that its terms are expected to have. */
    private final double[] relevance;

    // By the size of cluster: fading sums whose ratio is the correlation of two members.
    private final double[] excess = new double[Integer.SIZE];
    private final double[] spread = new double[Integer.SIZE];

    ColumnParameters(int[] related) {
      this.related = related;
      relevance = new double[related.length];
      Arrays.fill(relevance, FIRST_RELEVANCE);
      Arrays.fill(excess, FIRST_CORRELATION);
      Arrays.fill(spread, 1);
    }

    private double correlation(int members) {
      int size = Integer.numberOfLeadingZeros(members);
      return Math.max(LEAST_CORRELATION, Math.min(MOST_CORRELATION, excess[size] / spread[size]));
    }

    private void learnCorrelation(int members, double error, double variance) {
      if (members > 1) {
        int size = Integer.numberOfLeadingZeros(members);
        excess[size] = FADING * excess[size] + (error * error / members - variance) / (members - 1);
        spread[size] = FADING * spread[size] + variance;
      }
    }
  }
}
