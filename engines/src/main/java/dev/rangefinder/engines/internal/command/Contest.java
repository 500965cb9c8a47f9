package dev.rangefinder.engines.internal.command;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.common.base.Stopwatch;
import com.google.common.collect.HashMultiset;
import dev.rangefinder.engines.internal.local.LocalEngine;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Two copies of an engine over the same tables: one with its own statistics, one with ours. */
record Contest(
    EngineKind kind, LocalEngine own, LocalEngine ours, List<String> queries, PrintWriter out) {
  private record Result(List<List<?>> rows, double millis) {}

  private record Times(int query, double own, double ours) {
    double ratio() {
      return own / ours;
    }
  }

  static Contest of(
      EngineKind kind,
      LocalEngine own,
      LocalEngine ours,
      Workload workload,
      String options,
      PrintWriter out) {
    checkArgument(!workload.queries(own::quoted).isEmpty(), "the file has no query");
    workload.load(own);
    own.analyzeItself(workload.tables());
    workload.load(ours);
    workload.analyze(ours, options);
    return new Contest(kind, own, ours, workload.queries(own::quoted), out);
  }

  /** Shows both plans of the first query, and fails unless they give the same rows. */
  void demonstrate() {
    Result before = show(kind.title() + " with its own statistics", own);
    Result after = show(kind.title() + " with Rangefinder", ours);
    checkState(
        HashMultiset.create(before.rows).equals(HashMultiset.create(after.rows)),
        "the results differ: %s and %s",
        before.rows,
        after.rows);
    after.rows.forEach(out::println);
    print("%nThe results are equal.%n");
    print(
        "The query took %,.0f ms against %,.0f ms: %.1f times as fast.%n",
        after.millis, before.millis, before.millis / after.millis);
  }

  /** The first run warms the JVM for the second, which is timed. */
  private Result show(String title, LocalEngine engine) {
    String query = queries.get(0);
    print("%s%n%s%n%n", title, new EnginePlanText(engine.explain(query)).outline());
    engine.run(query, Duration.ofSeconds(3));
    Stopwatch watch = Stopwatch.createStarted();
    List<List<?>> rows = engine.rows(query);
    return new Result(rows, millis(watch.elapsed()));
  }

  /** Prints the median times of each query, whose runs take turns, and then their sums. */
  void time(int runs, Duration cap) {
    for (String query : queries.subList(0, Math.min(3, queries.size()))) {
      own.run(query, cap);
      ours.run(query, cap);
    }
    print("query\town ms\tours ms\tratio\town indexes\tour indexes%n");
    List<Times> all = new ArrayList<>();
    for (String query : queries) {
      double[][] millis = new double[2][runs];
      for (int turn = 0; turn < 2 * runs; turn++) {
        // Each goes first as often as the other.
        int side = (turn + turn / 2 + all.size()) % 2;
        Stopwatch watch = Stopwatch.createStarted();
        boolean hasEnded = (side == 0 ? own : ours).run(query, cap);
        millis[side][turn / 2] = millis(hasEnded ? watch.elapsed() : cap);
      }
      Times times = new Times(all.size() + 1, median(millis[0]), median(millis[1]));
      all.add(times);
      print(
          "%d\t%.1f\t%.1f\t%.2f\t%s\t%s%n",
          times.query,
          times.own,
          times.ours,
          times.ratio(),
          new EnginePlanText(own.explain(query)).indexes(),
          new EnginePlanText(ours.explain(query)).indexes());
    }
    summarise(all);
  }

  private void summarise(List<Times> all) {
    double before = all.stream().mapToDouble(Times::own).sum();
    double after = all.stream().mapToDouble(Times::ours).sum();
    print("total\t%.1f\t%.1f\t%.2f%n", before, after, before / after);
    all.sort(Comparator.comparingDouble(Times::ratio));
    Times best = all.get(all.size() - 1);
    Times worst = all.get(0);
    print(
        "The best is query %d, at %.2f times the speed, and the worst query %d, at %.2f.%n",
        best.query, best.ratio(), worst.query, worst.ratio());
  }

  private static double median(double[] values) {
    Arrays.sort(values);
    return (values[(values.length - 1) / 2] + values[values.length / 2]) / 2;
  }

  private static double millis(Duration time) {
    return time.toNanos() / 1e6;
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void print(String format, Object... values) {
    out.printf(Locale.ROOT, format, values).flush();
  }
}
