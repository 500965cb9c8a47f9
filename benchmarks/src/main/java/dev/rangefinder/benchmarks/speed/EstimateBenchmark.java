package dev.rangefinder.benchmarks.speed;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.euler.EulerHistogram;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Place;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One estimate, or one exact count, of a window over a million rectangles. */
@State(Scope.Thread)
public class EstimateBenchmark {
  private static final RectangleTable TABLE = new RectangleTable(250_000, 4);

  /** Enough that the processor cannot learn their branches. */
  private static final int WINDOWS = 1 << 14;

  private final Envelope[] tiny = Rectangles.windows(WINDOWS, 1e-4);
  private final Envelope[] onePercent = Rectangles.windows(WINDOWS, 1e-2);
  private final Envelope[] huge = Rectangles.windows(WINDOWS, 1e-1);
  private int next;

  /** Euler++ with the cells that the default budget gives. */
  @State(Scope.Benchmark)
  public static class Euler {
    final EulerHistogram histogram;

    /** Builds it. */
    public Euler() {
      EulerHistogram.Builder builder = EulerHistogram.builder(Rectangles.world(), 320, 160);
      for (int part = 0; part < TABLE.parts(); part++) {
        TABLE.scanBoxes(part, builder::insert);
      }
      histogram = builder.build();
    }

    double estimate(Envelope window) {
      return histogram.estimate(
          window.getMinX(), window.getMinY(), window.getMaxX(), window.getMaxY());
    }
  }

  /** Statistics of the default budget, as the planner asks them. */
  @State(Scope.Benchmark)
  public static class Clusters {
    final TableStatistics statistics = Analyzer.create().kind("clusters").analyze(TABLE);
  }

  /** The index that counts exactly. */
  @State(Scope.Benchmark)
  public static class Index {
    final STRtree tree = new STRtree();

    /** Builds it. */
    public Index() {
      for (int part = 0; part < TABLE.parts(); part++) {
        TABLE.scanBoxes(
            part,
            (minX, minY, maxX, maxY) -> tree.insert(new Envelope(minX, maxX, minY, maxY), ""));
      }
      tree.build();
    }
  }

  @Benchmark
  public double eulerTiny(Euler euler) {
    return euler.estimate(next(tiny));
  }

  @Benchmark
  public double eulerHuge(Euler euler) {
    return euler.estimate(next(huge));
  }

  @Benchmark
  public double euler(Euler euler) {
    return euler.estimate(next(onePercent));
  }

  @Benchmark
  public double clusters(Clusters clusters) {
    Envelope box = next(onePercent);
    Region window =
        new Region.Window(Place.of(0), box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY());
    return clusters.statistics.estimate(window).orElseThrow().rows();
  }

  @Benchmark
  public int exactCount(Index index) {
    int[] count = {0};
    index.tree.query(next(onePercent), item -> count[0]++);
    return count[0];
  }

  private Envelope next(Envelope[] windows) {
    return windows[next++ & (WINDOWS - 1)];
  }
}
