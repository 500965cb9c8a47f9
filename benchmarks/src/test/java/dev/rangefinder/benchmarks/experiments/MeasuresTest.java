package dev.rangefinder.benchmarks.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rangefinder.internal.toolkit.space.Box;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeasuresTest {
  /** The queries hold 4 and 0 of five points, and each covers a quarter of their bounds. */
  @ParameterizedTest
  @CsvSource({
    "ACCURACY, 0.375",
    "NORMALISED_ERROR, 0.75",
    "RELATIVE_ERROR, 1.125",
    "SIGNED_ERROR, -0.875"
  })
  void eachMetricIsItsPapers(Metric metric, double expected) {
    Dataset data =
        Dataset.ofPoints(
            "points", Stream.of(new double[][] {{0, 0}, {1, 1}, {1, 2}, {0, 2}, {4, 4}}));
    Box corner = new Box(new double[] {2, 0}, new double[] {4, 2});
    BoxQueries workload = BoxQueries.of(data, List.of(Box.of(2, d -> 0, d -> 2), corner));

    assertThat(workload.truths()).containsExactly(4, 0);
    assertThat(metric.score(workload, new double[] {3, 2})).isCloseTo(expected, within(1e-9));
  }

  @Test
  void aTablesNameStaysTextInAChart() {
    Panel panel =
        Panel.sweep(
            "<b>&", "size", Metric.ACCURACY, List.of(1, 2), size -> Map.of("kind", 0.5 / size));

    assertThat(SvgChart.draw(new Chart("title", List.of(List.of(panel)))))
        .contains("&lt;b&gt;&amp;")
        .doesNotContain("<b>", "NaN");
  }
}
