package dev.rangefinder.calcite.comparison;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Stopwatch;
import com.google.common.collect.EnumMultiset;
import com.google.common.collect.Multiset;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Compares a range of seeds, for {@code bin/compare-with-calcite}. */
final class LongRun {
  private static final Duration LIMIT = Duration.ofSeconds(Long.getLong("limit", 5));

  /** Verdicts to print besides the failures. */
  private static final List<String> SHOWN = List.of(System.getProperty("show", "").split(","));

  private static final boolean ALWAYS_RUNS_STOCK = Boolean.getBoolean("stock");

  /** The seeds that share a bench. */
  private record Batch(Backend backend, long dataset) {}

  private final Map<Backend, Multiset<TrialResult>> verdicts = new EnumMap<>(Backend.class);
  private final boolean isSingle;
  private int withResults;
  private int slow;

  private LongRun(boolean isSingle) {
    this.isSingle = isSingle;
  }

  /** Takes the first seed, the number of seeds, and the backends, which the seeds take in turn. */
  public static void main(String[] arguments) throws Exception {
    long first = Long.parseLong(arguments[0]);
    int count = Integer.parseInt(arguments[1]);
    List<Backend> backends = backends(List.of(arguments).subList(2, arguments.length));
    Map<Batch, List<Long>> batches = new LinkedHashMap<>();
    for (long seed = first; seed < first + count; seed++) {
      Batch batch =
          new Batch(backends.get((int) (seed % backends.size())), seed / Dataset.SEEDS_EACH);
      batches.computeIfAbsent(batch, key -> new ArrayList<>()).add(seed);
    }
    LongRun run = new LongRun(count == 1);
    Stopwatch clock = Stopwatch.createStarted();
    ExecutorService workers =
        Executors.newFixedThreadPool(
            Integer.getInteger("threads", Runtime.getRuntime().availableProcessors()));
    try {
      List<Callable<Void>> tasks = new ArrayList<>();
      batches.forEach((batch, seeds) -> tasks.add(() -> run.compare(batch.backend(), seeds)));
      for (Future<Void> task : workers.invokeAll(tasks)) {
        task.get();
      }
    } finally {
      workers.shutdown();
      run.printCounts(clock);
      PostgresServer.dropDatabase();
    }
    boolean hasFailed =
        run.verdicts.values().stream().flatMap(Multiset::stream).anyMatch(TrialResult::isFailure);
    System.exit(hasFailed ? 1 : 0);
  }

  private static List<Backend> backends(List<String> names) {
    List<Backend> named =
        names.stream().map(name -> Backend.valueOf(name.toUpperCase(Locale.ROOT))).toList();
    List<Backend> backends = new ArrayList<>(named.isEmpty() ? List.of(Backend.values()) : named);
    if (!PostgresServer.isPresent() && backends.removeIf(Backend::needsServer)) {
      System.err.println(PostgresServer.NOTICE);
    }
    checkArgument(!backends.isEmpty(), "No backend is left to run");
    return backends;
  }

  private Void compare(Backend backend, List<Long> seeds) throws SQLException {
    try (Bench bench = new Bench(new Dataset(seeds.get(0), backend), LIMIT)) {
      for (long seed : seeds) {
        Trial trial = new Trial(seed, bench, isSingle || ALWAYS_RUNS_STOCK);
        record(backend, trial, trial.slowness());
        if (isSingle) {
          System.out.println(trial.plans());
        }
      }
    }
    return null;
  }

  private synchronized void record(Backend backend, Trial trial, Optional<String> slowness) {
    verdicts
        .computeIfAbsent(backend, key -> EnumMultiset.create(TrialResult.class))
        .add(trial.verdict());
    withResults += trial.hasResult() ? 1 : 0;
    slow += slowness.isPresent() ? 1 : 0;
    if (isSingle || trial.verdict().isFailure() || SHOWN.contains(trial.verdict().name())) {
      System.out.println(trial + "\n");
    }
    slowness.ifPresent(text -> System.out.println(text + "\n"));
  }

  private synchronized void printCounts(Stopwatch clock) {
    System.out.printf("%-33s", "");
    verdicts.keySet().forEach(backend -> System.out.printf("%15s", backend));
    System.out.printf("%8s%n", "all");
    int total = 0;
    for (TrialResult verdict : TrialResult.values()) {
      System.out.printf("%-33s", (verdict.isFailure() ? "FAIL " : "     ") + verdict);
      verdicts.values().forEach(counts -> System.out.printf("%15d", counts.count(verdict)));
      int sum = verdicts.values().stream().mapToInt(counts -> counts.count(verdict)).sum();
      System.out.printf("%8d%n", sum);
      total += sum;
    }
    System.out.printf(
        "%d statements in %d s; %d gave or changed rows; %d were planned slowly%n",
        total, clock.elapsed().toSeconds(), withResults, slow);
  }
}
