package dev.rangefinder.euler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Envelope;

class EulerHistogramTest {
  private static final Envelope EXTENT = new Envelope(0, 64, 0, 32);
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Random random = new Random(1);

  @Test
  void isExactOnGridLines() {
    List<Envelope> boxes = boxes(2_000, 20);
    EulerHistogram histogram = filled(boxes).build();
    for (int i = 0; i < 500; i++) {
      int x = 4 * random.nextInt(16);
      int y = 4 * random.nextInt(8);
      Envelope window = new Envelope(x, x + 4 + 4 * random.nextInt(6), y, y + 4 + 4 * (i % 4));
      assertThat(estimate(histogram, window)).isCloseTo(count(boxes, window), within(1e-6));
    }
  }

  @Test
  void weighsPartlyCoveredCellsByEquationsOneToFour() {
    // Cells of side w = 4 and one square of side r = 1; the window takes 1, 4 and 3 of its columns,
    // and 2, 4 and 1 of its rows.
    Envelope window = new Envelope(7, 15, 6, 13);
    assertThat(weightOfSquareAt(5, 5, window)).isCloseTo((1 + 1) * (2 + 1) / 25.0, within(1e-9));
    assertThat(weightOfSquareAt(13, 5, window)).isCloseTo(3 * (2 + 1) / 20.0, within(1e-9));
    assertThat(weightOfSquareAt(5, 13, window)).isCloseTo(1 * (1 + 1) / 20.0, within(1e-9));
    assertThat(weightOfSquareAt(13, 13, window)).isCloseTo(3 * 1 / 16.0, within(1e-9));
    assertThat(weightOfSquareAt(9, 9, window)).isEqualTo(1);
    assertThat(weightOfSquareAt(5, 5, new Envelope(6, 7, 5, 7)))
        .isCloseTo((1 + 1) * (2 + 1) / 25.0, within(1e-9));
  }

  @Test
  void boundsHoldEvenOnLinesAndBeyondTheExtent() {
    for (int round = 0; round < 300; round++) {
      List<Envelope> boxes = Stream.generate(this::awkwardBox).limit(1 + round % 30).toList();
      EulerHistogram histogram = filled(boxes).build();
      for (int i = 0; i < 50; i++) {
        Envelope w = awkwardBox();
        double lower = histogram.lowerBound(w.getMinX(), w.getMinY(), w.getMaxX(), w.getMaxY());
        double upper = histogram.upperBound(w.getMinX(), w.getMinY(), w.getMaxX(), w.getMaxY());
        assertThat(count(boxes, w)).isBetween(lower, upper);
        assertThat(estimate(histogram, w)).isBetween(lower, upper + 1e-9);
      }
      assertThat(histogram.lowerBound(-INFINITY, -INFINITY, INFINITY, INFINITY))
          .isEqualTo(boxes.size());
    }
  }

  @Test
  void aProbeIsCertainOfBoxesThatSpanItsCell() {
    EulerHistogram.Builder builder = filled(List.of());
    for (int i = 0; i < 50; i++) {
      builder.insert(1, 1, 30, 30);
    }
    for (int i = 0; i < 10_000; i++) {
      builder.insert(60, 1, 60, 1);
    }
    assertThat(builder.build().estimate(10, 10, 10, 10)).isEqualTo(50);
  }

  @Test
  void mergingAndDeletingGiveTheBytesOfOneBuild() {
    List<Envelope> boxes = boxes(1_000, 30);
    byte[] whole = filled(boxes).build().toBytes();
    EulerHistogram.Builder merged = filled(boxes.subList(0, 300));
    merged.merge(filled(boxes.subList(300, 1_000)));
    assertThat(merged.build().toBytes()).isEqualTo(whole);

    EulerHistogram.Builder shrunk = EulerHistogram.fromBytes(whole).toBuilder();
    for (Envelope box : boxes.subList(300, 1_000)) {
      shrunk.delete(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY());
    }
    assertThat(shrunk.build().toBytes()).isEqualTo(filled(boxes.subList(0, 300)).build().toBytes());
  }

  @Test
  void countsMoreBoxesThanAnIntHolds() {
    EulerHistogram.Builder builder = filled(List.of(new Envelope(1, 9, 1, 9)));
    for (int i = 0; i < 33; i++) {
      builder.merge(builder);
    }
    EulerHistogram histogram = EulerHistogram.fromBytes(builder.build().toBytes());
    assertThat(histogram.count()).isEqualTo(1L << 33);
    assertThat(histogram.estimate(0, 0, 12, 12)).isEqualTo(0x1p33);
  }

  @Test
  void refusesBadInputAndLosesNothing() {
    EulerHistogram.Builder builder = filled(List.of(new Envelope(1, 2, 1, 2)));
    byte[] before = builder.build().toBytes();
    assertThatThrownBy(() -> builder.insert(2, 1, 1, 2)).hasMessageContaining("inverted");
    assertThatThrownBy(() -> builder.insert(1, Double.NaN, 2, 2)).hasMessageContaining("finite");
    assertThatThrownBy(() -> builder.delete(1, 1, 20, 2)).hasMessageContaining("not inserted");
    assertThatThrownBy(() -> builder.merge(EulerHistogram.builder(EXTENT, 8, 8)))
        .hasMessageContaining("same extent, columns and rows");
    assertThatThrownBy(() -> EulerHistogram.builder(EXTENT, 100_000, 100_000))
        .hasMessageContaining("a grid may have");
    assertThat(builder.build().toBytes()).isEqualTo(before);
    assertThat(builder.build().estimate(Double.NaN, 0, 9, 9)).isZero();
  }

  @Test
  void estimatesAllocateNothing() {
    EulerHistogram histogram = filled(boxes(100, 5)).build();
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    int calls = 20_000;
    double total = 0;
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < calls; i++) {
      total += histogram.estimate(i % 50, i % 20, i % 50 + i % 13, i % 20 + i % 7);
    }
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(calls);
    assertThat(total).isPositive();
  }

  private static double weightOfSquareAt(double x, double y, Envelope window) {
    return estimate(filled(List.of(new Envelope(x, x + 1, y, y + 1))).build(), window);
  }

  private List<Envelope> boxes(int count, double size) {
    List<Envelope> boxes = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double x = random.nextDouble(64);
      double y = random.nextDouble(32);
      boxes.add(
          new Envelope(x, x + random.nextDouble(size), y, y + random.nextDouble(size))
              .intersection(EXTENT));
    }
    return boxes;
  }

  /** Whole coordinates, so that sides often touch each other and the grid's lines. */
  private Envelope awkwardBox() {
    int x = random.nextInt(-6, 70);
    int y = random.nextInt(-6, 38);
    int size = random.nextBoolean() ? 3 : 40;
    return new Envelope(x, x + random.nextInt(size), y, y + random.nextInt(size));
  }

  private static EulerHistogram.Builder filled(List<Envelope> boxes) {
    EulerHistogram.Builder builder = EulerHistogram.builder(EXTENT, 16, 8);
    boxes.forEach(b -> builder.insert(b.getMinX(), b.getMinY(), b.getMaxX(), b.getMaxY()));
    return builder;
  }

  private static double estimate(EulerHistogram histogram, Envelope w) {
    return histogram.estimate(w.getMinX(), w.getMinY(), w.getMaxX(), w.getMaxY());
  }

  private static double count(List<Envelope> boxes, Envelope window) {
    return boxes.stream().filter(window::intersects).count();
  }
}
