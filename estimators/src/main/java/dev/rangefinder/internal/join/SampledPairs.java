package dev.rangefinder.internal.join;

import dev.rangefinder.internal.filter.Hits;
import dev.rangefinder.internal.filter.TableColumn;
import dev.rangefinder.internal.filter.TimeLimit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Joins the sampled rows of two inputs, which shows clumps that are finer than any synopsis. */
final class SampledPairs {
  /** The most pairs whose bounds are compared, and the most on which other conditions are run. */
  private static final long MAX_COMPARED = 4_000_000;

  private static final long MAX_RUN = 100_000;

  private final ProbeRanges ranges;
  private final TupleMatcher matcher;
  private final boolean isSelf;
  private final boolean needsRun;
  private final double[][] columns;

  /** Joins rows of input 0 to those of input 1. */
  SampledPairs(JoinGraph pair, ProbeRanges ranges) {
    this.ranges = ranges;
    List<JoinGraph.Test> unbounded =
        pair.tests().stream().filter(test -> test.bounds().isEmpty()).toList();
    matcher = new TupleMatcher(pair, pair.edges(), unbounded);
    needsRun = !unbounded.isEmpty() || !pair.edges().isEmpty();
    // A copy of a table samples the same rows as the table does.
    isSelf = pair.table(0).sample().fingerprint() == pair.table(1).sample().fingerprint();
    columns =
        ranges.columns().stream()
            .map(column -> ranges.numbers(new TableColumn(0, column)))
            .toArray(double[][]::new);
  }

  /**
   * How many rows of a table that is joined to itself are among both lists and match themselves.
   */
  long selfMatches(int[] targets, int[] probes) {
    return !isSelf
        ? 0
        : Arrays.stream(probes)
            .filter(
                row ->
                    Arrays.binarySearch(targets, row) >= 0
                        && isWithin(row, ranges.of(row))
                        && run(row, row))
            .count();
  }

  /**
   * Counts the matches of different rows, for as many probes as the limits allow. Matches that
   * share a probe are worth less than independent ones, so all the numbers are scaled down alike.
   */
  Hits count(int[] targets, int[] probes, double population) {
    int[] sorted = sorted(targets);
    TimeLimit time = new TimeLimit();
    long compared = 0;
    long run = 0;
    double hits = 0;
    double squares = 0;
    int tried = 0;
    for (;
        tried < probes.length && compared < MAX_COMPARED && run < MAX_RUN && !time.isOver();
        tried++) {
      double[] ends = ranges.of(probes[tried]);
      double own = 0;
      for (int i = firstFrom(sorted, ends); isBefore(sorted, i, ends); i++) {
        compared++;
        if (isWithin(sorted[i], ends) && !(isSelf && sorted[i] == probes[tried])) {
          run += needsRun ? 1 : 0;
          own += !needsRun || (!time.isOver() && run(sorted[i], probes[tried])) ? 1 : 0;
        }
      }
      hits += own;
      squares += own * own;
    }
    double clumping = hits > 0 ? squares / hits : 1;
    return new Hits(
        hits / clumping, (double) tried * targets.length / clumping, population / clumping);
  }

  /** Whether each probe has a partner among the targets, for as many as the limits allow. */
  boolean[] matched(int[] targets, int[] probes) {
    int[] sorted = sorted(targets);
    TimeLimit time = new TimeLimit();
    boolean[] isMatched = new boolean[probes.length];
    long compared = 0;
    long run = 0;
    int tried = 0;
    for (; tried < probes.length && compared < MAX_COMPARED && run < MAX_RUN; tried++) {
      double[] ends = ranges.of(probes[tried]);
      for (int i = firstFrom(sorted, ends); !isMatched[tried] && isBefore(sorted, i, ends); i++) {
        compared++;
        if (isWithin(sorted[i], ends)) {
          if (needsRun && time.isOver()) {
            return Arrays.copyOf(isMatched, tried);
          }
          run += needsRun ? 1 : 0;
          isMatched[tried] = !needsRun || run(sorted[i], probes[tried]);
        }
      }
    }
    return Arrays.copyOf(isMatched, tried);
  }

  /**
   * The targets in the order of the first bounded column, so that each probe reads one run of them.
   */
  private int[] sorted(int[] targets) {
    return columns.length == 0
        ? targets
        : Arrays.stream(targets)
            .filter(row -> !Double.isNaN(columns[0][row]))
            .boxed()
            .sorted(Comparator.comparingDouble(row -> columns[0][row]))
            .mapToInt(row -> row)
            .toArray();
  }

  private boolean isBefore(int[] sorted, int index, double[] ends) {
    return index < sorted.length && (columns.length == 0 || columns[0][sorted[index]] <= ends[1]);
  }

  private int firstFrom(int[] sorted, double[] ends) {
    int low = 0;
    int high = columns.length == 0 ? 0 : sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (columns[0][sorted[middle]] >= ends[0]) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  private boolean isWithin(int target, double[] ends) {
    for (int i = 0; i < columns.length; i++) {
      if (!(columns[i][target] >= ends[2 * i] && columns[i][target] <= ends[2 * i + 1])) {
        return false;
      }
    }
    return true;
  }

  private boolean run(int target, int probe) {
    matcher.load(0, target);
    matcher.load(1, probe);
    return matcher.matches();
  }
}
