package dev.rangefinder.internal.join;

import dev.rangefinder.internal.filter.Hits;
import dev.rangefinder.internal.filter.TimeLimit;
import dev.rangefinder.internal.survey.Hashes;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/**
 * The tests of a join that read several inputs. Those on the same inputs are estimated together.
 */
record TestEstimator(JoinCache cache, JoinGraph graph) {
  /** A test on three inputs or more is run on this many random tuples. */
  private static final int TUPLES = 8192;

  /**
   * The share of the rows that pass the join's edges which pass these too.
   *
   * @param selectivityOf gives the share of its cross product that another join keeps
   */
  double selectivity(ToDoubleFunction<JoinGraph> selectivityOf) {
    double selectivity = 1;
    for (List<Integer> inputs :
        graph.tests().stream().map(test -> test.condition().tables()).distinct().toList()) {
      JoinGraph part =
          new JoinGraph(
                  graph.inputs(),
                  graph.edges(),
                  graph.tests().stream()
                      .filter(test -> test.condition().tables().equals(inputs))
                      .toList())
              .of(inputs);
      selectivity *=
          cache.number(
              List.of("tests", part),
              () -> inputs.size() == 2 ? ofPair(part, selectivityOf) : ofTuples(part));
    }
    return selectivity;
  }

  /**
   * The share of the kept inputs' rows that have a partner. Partners in a range crowd on some rows,
   * which probes show if tests on one pair of inputs are all that crosses the divide.
   *
   * @param evenShare what it would be if the pairs fell on the rows at random
   */
  double matchedShare(Set<Integer> kept, double evenShare) {
    List<List<Integer>> crossing =
        graph.tests().stream()
            .map(
                test ->
                    test.condition().tables().stream()
                        .sorted(Comparator.comparing(kept::contains))
                        .toList())
            .filter(inputs -> !kept.containsAll(inputs))
            .distinct()
            .toList();
    if (graph.inputs().size() > kept.size() + 1
        || crossing.size() != 1
        || crossing.get(0).size() != 2
        || !graph.edges().stream()
            .allMatch(edge -> kept.contains(edge.left()) && kept.contains(edge.right()))) {
      return evenShare;
    }
    JoinGraph pair = graph.of(crossing.get(0));
    return cache.number(
        List.of("matched", pair, evenShare),
        () -> PairProber.matchedShare(cache, pair, evenShare).orElse(evenShare));
  }

  /**
   * Rows that are near in space tend to be near in time, so the pair's edges are probed with its
   * tests.
   */
  private double ofPair(JoinGraph pair, ToDoubleFunction<JoinGraph> selectivityOf) {
    List<JoinGraph.Edge> edges =
        pair.edges().stream()
            .filter(edge -> new TupleMatcher(pair, List.of(edge), List.of()).canRun())
            .toList();
    double both = PairProber.selectivity(cache, new JoinGraph(pair.inputs(), edges, pair.tests()));
    return both == 0
        ? 0
        : Math.min(1, both / selectivityOf.applyAsDouble(new JoinGraph(pair.inputs(), edges)));
  }

  private double ofTuples(JoinGraph part) {
    TupleMatcher matcher = new TupleMatcher(part, List.of(), part.tests());
    List<int[]> passing =
        part.inputs().stream().map(input -> PairProber.passingRows(cache.filtered(input))).toList();
    List<SplittableRandom> random =
        part.inputs().stream().map(input -> new SplittableRandom(input.rank())).toList();
    TimeLimit time = new TimeLimit();
    int hits = 0;
    int trials = 0;
    for (; trials < TUPLES && !time.isOver(); trials++) {
      for (int input = 0; input < passing.size(); input++) {
        // Copies of one input share a seed, and must not share their rows.
        int skipped =
            Collections.frequency(part.inputs().subList(0, input), part.inputs().get(input));
        matcher.load(
            input,
            passing
                .get(input)[
                (int)
                    Math.floorMod(
                        Hashes.mix(random.get(input).nextLong() + skipped),
                        (long) passing.get(input).length)]);
      }
      hits += matcher.matches() ? 1 : 0;
    }
    return new Hits(
            hits,
            trials,
            part.inputs().stream()
                .mapToDouble(input -> cache.filtered(input).rows())
                .reduce(1, (a, b) -> a * b))
        .share();
  }
}
