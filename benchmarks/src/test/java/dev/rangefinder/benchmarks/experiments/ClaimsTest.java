package dev.rangefinder.benchmarks.experiments;

import static dev.rangefinder.benchmarks.experiments.StHolesExperiment.AS_PUBLISHED;
import static dev.rangefinder.benchmarks.experiments.StHolesExperiment.BASELINE;
import static dev.rangefinder.benchmarks.experiments.StHolesExperiment.PLUS;
import static dev.rangefinder.benchmarks.experiments.SynthesisExperiment.MINSKEW;
import static dev.rangefinder.benchmarks.experiments.SynthesisExperiment.SYNTHESIS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Small versions of the papers' claims that hold. */
class ClaimsTest {
  @Test
  void eulerPlusPlusBeatsThePapersBaselinesOnLargeRectangles() {
    Dataset data = Synthetic.rectangles(10_000);
    Map<String, Double> accuracy =
        new EulerExperiment(data).contenders(8).apply(BoxQueries.dataCentred(data, 200, 1e-3));

    for (String baseline : List.of("euler", "stratified sample of centres", "minskew of centres")) {
      assertThat(accuracy.get("euler++")).as(baseline).isGreaterThan(accuracy.get(baseline) + 0.15);
    }
  }

  @Test
  void stHolesPlusBeatsStHolesWhenMemoryIsShort() {
    Map<String, Double> error =
        new StHolesExperiment(BoxQueries.dataCentred(Synthetic.gauss(2_000, 3), 600, 0.01))
            .errors(256);

    assertThat(error.get(AS_PUBLISHED)).isLessThan(0.8 * error.get(BASELINE));
    assertThat(error.get(PLUS)).isLessThan(error.get(AS_PUBLISHED));
  }

  @Test
  void ageingHelpsWhenQueriesDrift() {
    AgeingExperiment drifting = new AgeingExperiment(Synthetic.gauss(4_000, 3), 5, true);

    assertThat(drifting.error(25)).isLessThan(0.9 * drifting.error(0));
  }

  @Test
  void aHotspotForestBeatsMinSkewOnClusters() {
    Dataset data = Synthetic.clusters(5_000, 2);
    Map<String, Double> error =
        BoxQueries.uniform(data, 500, 0.05)
            .scores(Metric.RELATIVE_ERROR, StHistogramExperiment.contenders(data, 100));

    assertThat(error.get("hotspot forest")).isLessThan(0.5 * error.get("minskew"));
  }

  @Test
  void mwBeatsMinSkewInSixtyUnits() {
    Dataset data = Synthetic.buildings();
    Map<String, Double> error =
        BoxQueries.dataCentred(data, 200, 0.2)
            .scores(Metric.RELATIVE_ERROR, MwExperiment.contenders(data, 60));

    assertThat(error.get("mw, ratio 0.3")).isLessThan(0.8 * error.get("minskew"));
  }

  @Test
  void synthesisLosesToMinSkewInTwoDimensionsAndBeatsItInSixteen() {
    assertThat(synthesisOverMinSkew(2)).isGreaterThan(1);
    assertThat(synthesisOverMinSkew(16)).isLessThan(0.6);
  }

  private static double synthesisOverMinSkew(int dimensions) {
    Map<String, Double> error =
        new SynthesisExperiment(Synthetic.normal(4_000, dimensions))
            .onCubes(Metric.RELATIVE_ERROR, List.of(SYNTHESIS, MINSKEW), 15);
    return error.get(SYNTHESIS) / error.get(MINSKEW);
  }
}
