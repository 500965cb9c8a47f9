package dev.rangefinder.benchmarks.speed;

import dev.rangefinder.euler.EulerHistogram;
import java.util.SplittableRandom;
import org.locationtech.jts.geom.Envelope;

/**
 * Rectangles of one size with uniform centres, as in the Euler++ paper's synthetic table: those at
 * the edge of the world shrink so that they keep their centre.
 */
record Rectangles(double[] minX, double[] minY, double[] maxX, double[] maxY) {
  static final double WORLD_WIDTH = 360;
  static final double WORLD_HEIGHT = 180;

  /** Receives one rectangle. */
  interface Sink {
    void accept(double minX, double minY, double maxX, double maxY);
  }

  static Envelope world() {
    return new Envelope(-WORLD_WIDTH / 2, WORLD_WIDTH / 2, -WORLD_HEIGHT / 2, WORLD_HEIGHT / 2);
  }

  /** Generates rectangles one at a time. The same seed gives the same ones. */
  static void stream(long count, double width, double height, long seed, Sink sink) {
    SplittableRandom random = new SplittableRandom(seed);
    for (long i = 0; i < count; i++) {
      double x = (random.nextDouble() - 0.5) * WORLD_WIDTH;
      double y = (random.nextDouble() - 0.5) * WORLD_HEIGHT;
      double halfWidth = Math.min(width / 2, WORLD_WIDTH / 2 - Math.abs(x));
      double halfHeight = Math.min(height / 2, WORLD_HEIGHT / 2 - Math.abs(y));
      sink.accept(x - halfWidth, y - halfHeight, x + halfWidth, y + halfHeight);
    }
  }

  static Rectangles of(int count, double width, double height, long seed) {
    Rectangles all =
        new Rectangles(new double[count], new double[count], new double[count], new double[count]);
    int[] next = {0};
    stream(
        count,
        width,
        height,
        seed,
        (minX, minY, maxX, maxY) -> {
          int i = next[0]++;
          all.minX[i] = minX;
          all.minY[i] = minY;
          all.maxX[i] = maxX;
          all.maxY[i] = maxY;
        });
    return all;
  }

  /** Returns windows that lie in the world and each cover a share of it. */
  static Envelope[] windows(int count, double share) {
    SplittableRandom random = new SplittableRandom(count);
    double side = Math.sqrt(share);
    Envelope[] windows = new Envelope[count];
    for (int i = 0; i < count; i++) {
      double x = (random.nextDouble(1 - side) - 0.5) * WORLD_WIDTH;
      double y = (random.nextDouble(1 - side) - 0.5) * WORLD_HEIGHT;
      windows[i] = new Envelope(x, x + side * WORLD_WIDTH, y, y + side * WORLD_HEIGHT);
    }
    return windows;
  }

  int size() {
    return minX.length;
  }

  Envelope box(int i) {
    return new Envelope(minX[i], maxX[i], minY[i], maxY[i]);
  }

  /** Inserts the rectangles from {@code start} to before {@code end}. */
  EulerHistogram.Builder insertInto(EulerHistogram.Builder builder, int start, int end) {
    for (int i = start; i < end; i++) {
      builder.insert(minX[i], minY[i], maxX[i], maxY[i]);
    }
    return builder;
  }
}
