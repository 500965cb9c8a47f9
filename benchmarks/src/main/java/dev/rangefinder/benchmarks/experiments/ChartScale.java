package dev.rangefinder.benchmarks.experiments;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A vertical axis with round ticks.
 *
 * @param ticks ascending, the first and last being the axis's ends
 */
record ChartScale(boolean isLogarithmic, List<Double> ticks) {
  /** Positive values that span more than this ratio get a logarithmic axis. */
  private static final double WIDE = 20;

  static ChartScale round(double least, double greatest) {
    if (least > 0 && greatest > WIDE * least) {
      return new ChartScale(
          true,
          IntStream.rangeClosed(
                  (int) Math.floor(Math.log10(least)), (int) Math.ceil(Math.log10(greatest)))
              .mapToObj(power -> Math.pow(10, power))
              .toList());
    }
    double low = Math.min(0, least);
    double high = Math.max(greatest, low + 1e-3);
    double rough = (Math.max(0, high) - low) / 5;
    double decade = Math.pow(10, Math.floor(Math.log10(rough)));
    double step =
        DoubleStream.of(1, 2, 5)
            .map(m -> m * decade)
            .filter(s -> s >= rough)
            .findFirst()
            .orElse(10 * decade);
    return new ChartScale(
        false,
        IntStream.rangeClosed(
                (int) Math.floor(low / step), (int) Math.ceil(Math.max(0, high) / step))
            .mapToObj(i -> i * step)
            .toList());
  }

  /** Where a value lies, from 0 at the bottom to 1 at the top. */
  double position(double value) {
    double low = ticks.get(0);
    double high = ticks.get(ticks.size() - 1);
    return isLogarithmic
        ? Math.log(value / low) / Math.log(high / low)
        : (value - low) / (high - low);
  }
}
