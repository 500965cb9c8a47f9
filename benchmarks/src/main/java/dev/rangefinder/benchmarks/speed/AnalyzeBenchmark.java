package dev.rangefinder.benchmarks.speed;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.statistics.TableStatistics;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** A whole analysis, both passes, of a streamed table on one thread and on two. */
@State(Scope.Benchmark)
public class AnalyzeBenchmark {
  static final RectangleTable TABLE = new RectangleTable(500_000, 16);

  @Param({"euler++", "auto"})
  public String kind = "";

  @Benchmark
  public TableStatistics oneThread() {
    return analyze(1);
  }

  @Benchmark
  public TableStatistics twoThreads() {
    return analyze(2);
  }

  private TableStatistics analyze(int threads) {
    return Analyzer.create().kind(kind).budget(64 << 10).threads(threads).analyze(TABLE);
  }
}
