package dev.rangefinder.benchmarks.speed;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Envelope;

class RectanglesTest {
  @Test
  void exactCountsEqualTestingEachRectangle() {
    Rectangles boxes = Rectangles.of(3_000, 9, 4, 1);
    List<Envelope> windows = new ArrayList<>(List.of(Rectangles.windows(40, 1e-2)));
    // These only touch a rectangle.
    windows.add(new Envelope(boxes.maxX()[0], 180, boxes.maxY()[0], 90));
    windows.add(new Envelope(-180, boxes.minX()[0], -90, boxes.minY()[0]));
    ExactCounts counter = new ExactCounts(windows);
    Rectangles.stream(3_000, 9, 4, 1, counter);
    assertThat(counter.finish())
        .containsExactly(
            windows.stream()
                .mapToLong(
                    w -> IntStream.range(0, 3_000).filter(i -> w.intersects(boxes.box(i))).count())
                .toArray());
  }

  @Test
  void theBuildBenchmarksBoxesCoverOneCellAndAThousand() {
    assertThat(meanCells(BuildBenchmark.small(5_000))).isBetween(1.0, 1.05);
    assertThat(meanCells(BuildBenchmark.large(5_000))).isBetween(1_000.0, 1_100.0);
  }

  private static double meanCells(Rectangles boxes) {
    return IntStream.range(0, boxes.size())
        .mapToDouble(
            i -> cells(boxes.minX()[i], boxes.maxX()[i]) * cells(boxes.minY()[i], boxes.maxY()[i]))
        .average()
        .orElseThrow();
  }

  private static double cells(double min, double max) {
    return Math.ceil(max / BuildBenchmark.CELL) - Math.floor(min / BuildBenchmark.CELL);
  }
}
