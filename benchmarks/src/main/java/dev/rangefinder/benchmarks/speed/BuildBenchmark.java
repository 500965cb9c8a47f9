package dev.rangefinder.benchmarks.speed;

import dev.rangefinder.euler.EulerHistogram;
import java.util.concurrent.CompletableFuture;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Builds of Euler++ from arrays, on the grid that a budget of 64k gives. */
public class BuildBenchmark {
  private static final int BOXES = 4_000_000;
  private static final int COLUMNS = 128;
  private static final int ROWS = 64;
  static final double CELL = Rectangles.WORLD_WIDTH / COLUMNS;

  /** Rectangles that almost all lie in one cell. */
  @State(Scope.Benchmark)
  public static class Small {
    final Rectangles boxes = small(BOXES);
  }

  /** Rectangles that cover 1,000 cells on average, those at the world's edge being smaller. */
  @State(Scope.Benchmark)
  public static class Large {
    final Rectangles boxes = large(BOXES);
  }

  @Benchmark
  public double plainSum(Small small) {
    Rectangles boxes = small.boxes;
    double sum = 0;
    for (int i = 0; i < boxes.size(); i++) {
      sum += boxes.minX()[i] + boxes.minY()[i] + boxes.maxX()[i] + boxes.maxY()[i];
    }
    return sum;
  }

  @Benchmark
  public EulerHistogram smallBoxes(Small small) {
    return small.boxes.insertInto(builder(), 0, BOXES).build();
  }

  @Benchmark
  public EulerHistogram largeBoxes(Large large) {
    return large.boxes.insertInto(builder(), 0, BOXES).build();
  }

  @Benchmark
  public EulerHistogram twoThreads(Small small) {
    CompletableFuture<EulerHistogram.Builder> other =
        CompletableFuture.supplyAsync(() -> small.boxes.insertInto(builder(), BOXES / 2, BOXES));
    return small.boxes.insertInto(builder(), 0, BOXES / 2).merge(other.join()).build();
  }

  static Rectangles small(int count) {
    return Rectangles.of(count, CELL / 100, CELL / 100, 1);
  }

  static Rectangles large(int count) {
    return Rectangles.of(count, 57 * CELL, 28 * CELL, 1);
  }

  private static EulerHistogram.Builder builder() {
    return EulerHistogram.builder(Rectangles.world(), COLUMNS, ROWS);
  }
}
