package dev.rangefinder.benchmarks.experiments;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import dev.rangefinder.internal.toolkit.space.Box;
import dev.rangefinder.synopsis.Feedback;
import dev.rangefinder.synopsis.Synopsis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Whether ageing helps STHoles+ when the queries move. They visit two bells of the Gauss data at a
 * time, and each is estimated before the histogram learns from it.
 */
final class AgeingExperiment {
  private static final int ROWS = 10_000;
  private static final int BELLS = 20;
  private static final int BELLS_IN_PHASE = 2;
  private static final int PHASES = BELLS / BELLS_IN_PHASE;
  private static final int QUERIES_IN_PHASE = 200;
  private static final int HALF_LIFE = 100;

  /** Smaller than a bell, so that its detail matters. */
  private static final double VOLUME = 0.001;

  /** Feedback arrives for so many queries at once. */
  private static final int BATCH = 10;

  private final BoxQueries workload;
  private final List<Feedback> feedback;
  private final Map<Integer, double[]> estimatesByHalfLife = new HashMap<>();

  /** In a workload that does not drift, each query visits any bell. */
  AgeingExperiment(Dataset data, int phases, boolean drifts) {
    Random random = new Random(9);
    List<Box> queries = new ArrayList<>();
    for (int phase = 0; phase < phases; phase++) {
      int first = drifts ? BELLS_IN_PHASE * phase : 0;
      int bells = drifts ? BELLS_IN_PHASE : BELLS;
      Supplier<double[]> centres =
          () ->
              data.centre(
                  BELLS * random.nextInt(data.size() / BELLS) + first + random.nextInt(bells));
      queries.addAll(BoxQueries.around(data, VOLUME, QUERIES_IN_PHASE, centres));
    }
    workload = BoxQueries.of(data, queries);
    feedback = workload.feedback();
  }

  static Chart run() {
    List<Panel> phases = new ArrayList<>();
    List<Panel> halfLives = new ArrayList<>();
    for (int dimensions = 2; dimensions <= 4; dimensions++) {
      Dataset data = Synthetic.gauss(ROWS, dimensions);
      AgeingExperiment drifting = new AgeingExperiment(data, PHASES, true);
      AgeingExperiment steady = new AgeingExperiment(data, PHASES, false);
      phases.add(drifting.overPhases());
      halfLives.add(
          Panel.sweep(
              data.title(),
              "half-life in queries (0 = no ageing)",
              Metric.NORMALISED_ERROR,
              List.of(0, HALF_LIFE, 25, 5),
              halfLife ->
                  ImmutableMap.of(
                      "drifting queries",
                      drifting.error(halfLife),
                      "steady queries",
                      steady.error(halfLife))));
    }
    return new Chart("STHoles+ with and without bucket ageing", List.of(phases, halfLives));
  }

  double error(int halfLife) {
    return Metric.NORMALISED_ERROR.score(workload, estimates(halfLife));
  }

  private Panel overPhases() {
    Map<String, double[]> runs =
        ImmutableMap.of("half-life " + HALF_LIFE, estimates(HALF_LIFE), "no ageing", estimates(0));
    return Panel.sweep(
        workload.data().title() + ", drifting",
        "phase of " + QUERIES_IN_PHASE + " queries",
        Metric.NORMALISED_ERROR,
        IntStream.rangeClosed(1, PHASES).boxed().toList(),
        phase -> {
          int end = phase * QUERIES_IN_PHASE;
          int first = end - QUERIES_IN_PHASE;
          return Maps.transformValues(
              runs,
              run ->
                  Metric.NORMALISED_ERROR.score(
                      workload.part(first, end), Arrays.copyOfRange(run, first, end)));
        });
  }

  private double[] estimates(int halfLife) {
    return estimatesByHalfLife.computeIfAbsent(halfLife, this::replay);
  }

  private double[] replay(int halfLife) {
    Synopsis histogram =
        StHolesExperiment.untrained(workload.data(), "stholes+", Map.of("ageing", halfLife));
    int budget = StHolesExperiment.budget(histogram, StHolesExperiment.BYTES);
    double[] estimates = new double[feedback.size()];
    for (int first = 0; first < estimates.length; first += BATCH) {
      System.arraycopy(
          workload.part(first, first + BATCH).estimates(histogram), 0, estimates, first, BATCH);
      histogram = histogram.refine(feedback.subList(first, first + BATCH), budget).orElseThrow();
    }
    return estimates;
  }
}
