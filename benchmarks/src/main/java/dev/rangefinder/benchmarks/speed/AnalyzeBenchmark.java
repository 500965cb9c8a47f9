package dev.rangefinder.benchmarks.speed;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.statistics.TableStatistics;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A whole analysis, both passes, of a streamed table on one thread and on two. */
@State(Scope.Benchmark)
public class AnalyzeBenchmark {
  private static final int PARTS = 16;

  @Param({"euler++", "auto"})
  public String kind = "";

  @Param({"8", "48"})
  public int millionsOfRows;

  /** Compiles the code on a small table, since the large one is analysed only once. */
  @Setup
  public void warmUp() {
    analyze(4, 2);
  }

  @Benchmark
  public TableStatistics oneThread() {
    return analyze(millionsOfRows, 1);
  }

  @Benchmark
  public TableStatistics twoThreads() {
    return analyze(millionsOfRows, 2);
  }

  private TableStatistics analyze(int millions, int threads) {
    RectangleTable table = new RectangleTable(millions * 1_000_000L / PARTS, PARTS);
    return Analyzer.create().kind(kind).budget(64 << 10).threads(threads).analyze(table);
  }
}
