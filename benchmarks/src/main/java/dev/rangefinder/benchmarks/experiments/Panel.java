package dev.rangefinder.benchmarks.experiments;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One sweep of a parameter.
 *
 * @param ticks the parameter's values
 * @param series each contender's score at each of them
 */
record Panel(
    String title,
    String parameter,
    Metric metric,
    List<String> ticks,
    Map<String, double[]> series) {
  /** Scores the same contenders at each value. */
  static <X extends Number> Panel sweep(
      String title,
      String parameter,
      Metric metric,
      List<X> values,
      Function<X, Map<String, Double>> scores) {
    Map<String, double[]> series = new LinkedHashMap<>();
    for (int i = 0; i < values.size(); i++) {
      for (Map.Entry<String, Double> score : scores.apply(values.get(i)).entrySet()) {
        series.computeIfAbsent(score.getKey(), name -> new double[values.size()])[i] =
            score.getValue();
      }
    }
    List<String> ticks = values.stream().map(value -> format(value.doubleValue(), 6)).toList();
    return new Panel(title, parameter, metric, ticks, series);
  }

  /** Writes a number with at most so many significant digits. */
  static String format(double value, int digits) {
    return Double.isFinite(value)
        ? new BigDecimal(value, new MathContext(digits)).stripTrailingZeros().toPlainString()
        : "-";
  }

  String text() {
    StringBuilder text = new StringBuilder(title + ": " + metric.label() + "\n");
    text.append(line(parameter, ticks.stream()));
    series.forEach(
        (name, scores) ->
            text.append(line(name, Arrays.stream(scores).mapToObj(s -> format(s, 3)))));
    return text.toString();
  }

  private static String line(String head, Stream<String> cells) {
    return "  %-44s%s\n".formatted(head, cells.map("%9s"::formatted).collect(Collectors.joining()));
  }
}
