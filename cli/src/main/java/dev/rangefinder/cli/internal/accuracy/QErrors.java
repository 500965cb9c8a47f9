package dev.rangefinder.cli.internal.accuracy;

import com.google.common.math.Quantiles;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** The percentiles of q-errors, which are the factors by which estimates miss the truth. */
public record QErrors(double p50, double p95, double p99, double max) {
  static QErrors of(List<Double> errors) {
    IntToDoubleFunction at = percent -> Quantiles.percentiles().index(percent).compute(errors);
    return new QErrors(
        at.applyAsDouble(50), at.applyAsDouble(95), at.applyAsDouble(99), at.applyAsDouble(100));
  }

  /** Both numbers are raised to one row first, as a planner does. */
  static double factor(double estimate, double truth) {
    double ratio = Math.max(1, estimate) / Math.max(1, truth);
    return Math.max(ratio, 1 / ratio);
  }
}
