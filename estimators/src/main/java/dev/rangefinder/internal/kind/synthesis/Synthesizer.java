package dev.rangefinder.internal.kind.synthesis;

import dev.rangefinder.internal.toolkit.point.KdTree;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Generates points from a sample of two or more, in random order. For one use. */
final class Synthesizer {
  private static final int LEAF_SIZE = 8;

  /** Algorithm 1 may never find a point that balances, so the best of so many is taken. */
  private static final int MAX_DRAWS = 8;

  /** Of many pairs, only so many for each point to generate are ranked. */
  private static final int RANKED_PAIRS = 2;

  private final List<double[]> sample;
  private final Spread spread;
  private final Random random;
  private final BiConsumer<double[], double[]> confine;
  private final ZoneBalance balance;

  private record PointPair(int first, int second) {}

  private record CandidatePoint(double[] point, int[] effect) {}

  /** A pair's candidate in each zone, and how much the mildest of them upsets the balance. */
  private record RankedPair(List<CandidatePoint> candidates, double imbalance) {}

  /**
   * Prepares to generate.
   *
   * @param confine is given a sampled point and one placed from it, and moves the second to where
   *     rows can be
   */
  Synthesizer(
      List<double[]> sample, Spread spread, long seed, BiConsumer<double[], double[]> confine) {
    this.sample = sample;
    this.spread = spread;
    this.confine = confine;
    random = new Random(seed);
    balance = new ZoneBalance(sample);
  }

  /**
   * Returns up to k points for each of the sample's.
   *
   * @param epsilon the imbalance that the holistic random placement accepts
   */
  List<double[]> generate(Placement placement, int k, double epsilon) {
    int size = k * sample.size();
    return switch (placement) {
      case NEAREST_NEIGHBOUR -> nearestNeighbour(k);
      case NAIVE -> Stream.generate(this::naivePoint).limit(size).toList();
      case HOLISTIC_RANDOM -> Stream.generate(() -> balancedPoint(epsilon)).limit(size).toList();
      case HOLISTIC_ALL_PAIRS -> holisticAllPairs(size);
    };
  }

  /** Algorithm 2. */
  private List<double[]> nearestNeighbour(int k) {
    KdTree tree = new KdTree(sample, LEAF_SIZE);
    List<double[]> generated = new ArrayList<>();
    for (int i = 0; i < sample.size(); i++) {
      for (double[] neighbour : tree.nearest(i, k)) {
        generated.add(place(sample.get(i), neighbour, Zone.random(random)));
      }
    }
    return generated;
  }

  private double[] naivePoint() {
    return place(randomPair(), Zone.random(random));
  }

  /** One step of algorithm 1. A point is also accepted if it lessens an imbalance past ε. */
  private double[] balancedPoint(double epsilon) {
    double accepted = Math.max(epsilon, balance.imbalance());
    List<CandidatePoint> drawn = new ArrayList<>();
    CandidatePoint last;
    do {
      last = candidate(naivePoint());
      drawn.add(last);
    } while (drawn.size() < MAX_DRAWS && balance.imbalanceWith(last.effect) > accepted);
    return takeBest(drawn);
  }

  private List<double[]> holisticAllPairs(int size) {
    List<RankedPair> bestPairs =
        pairs(RANKED_PAIRS * size)
            .map(this::rank)
            .sorted(Comparator.comparingDouble(RankedPair::imbalance))
            .limit(size)
            .collect(Collectors.toCollection(ArrayList::new));
    Collections.shuffle(bestPairs, random);
    return bestPairs.stream().map(pair -> takeBest(pair.candidates)).toList();
  }

  /** All pairs, or so many random ones if there are more. */
  private Stream<PointPair> pairs(int most) {
    if ((long) sample.size() * (sample.size() - 1) / 2 > most) {
      return Stream.generate(this::randomPair).limit(most);
    }
    return IntStream.range(0, sample.size())
        .boxed()
        .flatMap(
            first -> IntStream.range(0, first).mapToObj(second -> new PointPair(first, second)));
  }

  private RankedPair rank(PointPair pair) {
    List<CandidatePoint> candidates =
        Zone.ALL.stream().map(z -> candidate(place(pair, z))).toList();
    return new RankedPair(candidates, balance.imbalanceWith(best(candidates).effect));
  }

  private CandidatePoint best(List<CandidatePoint> candidates) {
    return Collections.min(
        candidates, Comparator.comparingDouble(c -> balance.imbalanceWith(c.effect)));
  }

  private double[] takeBest(List<CandidatePoint> candidates) {
    CandidatePoint best = best(candidates);
    balance.add(best.effect);
    return best.point;
  }

  private CandidatePoint candidate(double[] point) {
    return new CandidatePoint(point, balance.effectOf(point));
  }

  private PointPair randomPair() {
    int first = random.nextInt(sample.size());
    return new PointPair(first, (first + 1 + random.nextInt(sample.size() - 1)) % sample.size());
  }

  private double[] place(PointPair pair, Zone zone) {
    return place(sample.get(pair.first), sample.get(pair.second), zone);
  }

  /** Zones are symmetric, so either point of the pair may be the one to start from. */
  private double[] place(double[] first, double[] second, Zone zone) {
    boolean fromFirst = random.nextBoolean();
    double[] from = fromFirst ? first : second;
    double[] point = spread.place(from, fromFirst ? second : first, zone, random);
    confine.accept(from, point);
    return point;
  }
}
