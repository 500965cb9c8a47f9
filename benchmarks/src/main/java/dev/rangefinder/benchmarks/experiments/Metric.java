package dev.rangefinder.benchmarks.experiments;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The papers' measures of how good a workload's estimates are. */
enum Metric {
  /** Euler++: the mean of 1 less the relative error, or of 0 if that is less. */
  ACCURACY("accuracy (higher is better)"),
  /** STHoles+: all absolute errors, over those of assuming even data. */
  NORMALISED_ERROR("normalised absolute error"),
  /** STHistogram and MW: the mean absolute error as a share of the truth, or of 1 if that is 0. */
  RELATIVE_ERROR("mean relative error"),
  /** Point synthesis: the same with its sign, which is positive for too few rows. */
  SIGNED_ERROR("signed error (1 = estimates of 0)");

  private final String label;

  Metric(String label) {
    this.label = label;
  }

  String label() {
    return label;
  }

  double score(BoxQueries workload, double[] estimates) {
    double[] truths = workload.truths();
    DoubleStream relative =
        IntStream.range(0, truths.length)
            .mapToDouble(i -> (truths[i] - estimates[i]) / Math.max(1, truths[i]));
    return switch (this) {
      case ACCURACY ->
          relative.map(error -> Math.max(0, 1 - Math.abs(error))).average().orElseThrow();
      case NORMALISED_ERROR ->
          distance(truths, estimates) / distance(truths, workload.uniformEstimates());
      case RELATIVE_ERROR -> relative.map(Math::abs).average().orElseThrow();
      case SIGNED_ERROR -> relative.average().orElseThrow();
    };
  }

  private static double distance(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> Math.abs(a[i] - b[i])).sum();
  }
}
