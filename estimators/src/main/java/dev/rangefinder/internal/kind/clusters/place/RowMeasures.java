package dev.rangefinder.internal.kind.clusters.place;

import com.google.common.primitives.Ints;
import dev.rangefinder.internal.toolkit.BuildThreads;
import dev.rangefinder.internal.toolkit.cell.Paths;
import dev.rangefinder.internal.toolkit.region.Geometries;
import dev.rangefinder.table.Place;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** The box, area and perimeter of each sampled row that has a place, column by column. */
final class RowMeasures {
  /**
   * The measures by which rows are split: the centre's x and y, the half-width and the half-height.
   */
  static final int X = 0;

  static final int Y = 1;
  static final int WIDTH = 2;
  static final int HEIGHT = 3;

  /** So many rows are worth handing to another thread. */
  private static final int PIECE_ROWS = 8192;

  /** So many centres are enough to find the core. */
  private static final int CORE_ROWS = 1024;

  /** One part in so many of the centres, at each end, lies outside the core. */
  private static final int TAIL_DIVISOR = 20;

  /** By measure, then by the row's index in the sample. */
  final double[][] measures;

  final float[] areas;
  final float[] perimeters;
  final byte[] dimensions;

  /** The indices of the rows that are located. */
  final int[] located;

  RowMeasures(List<@Nullable Object[]> sample, Place place, BuildThreads threads) {
    int size = sample.size();
    measures = new double[4][size];
    areas = new float[size];
    perimeters = new float[size];
    dimensions = new byte[size];
    List<Integer> starts =
        IntStream.iterate(0, row -> row < size, row -> row + PIECE_ROWS).boxed().toList();
    located =
        Ints.concat(
            threads
                .map(starts, start -> describePiece(sample, place, start))
                .toArray(int[][]::new));
  }

  /** Returns the rows of the piece that are located. */
  private int[] describePiece(List<@Nullable Object[]> sample, Place place, int start) {
    IntStream.Builder found = IntStream.builder();
    for (int row = start; row < Math.min(sample.size(), start + PIECE_ROWS); row++) {
      Geometry geometry = place.geometryOf(sample.get(row));
      if (geometry != null && Geometries.isLocated(geometry)) {
        found.add(row);
        describe(row, geometry);
      }
    }
    return found.build().toArray();
  }

  private void describe(int row, Geometry geometry) {
    Envelope box = geometry.getEnvelopeInternal();
    for (int measure = 0; measure < measures.length; measure++) {
      measures[measure][row] = measure(box, measure);
    }
    if (box.getWidth() + box.getHeight() > 0) {
      double area = geometry.getArea();
      dimensions[row] = (byte) geometry.getDimension();
      areas[row] =
          (float)
              Math.min(
                  Double.isNaN(area) ? 0 : area, 4 * measures[WIDTH][row] * measures[HEIGHT][row]);
      perimeters[row] = (float) Paths.hullPerimeter(geometry);
    }
  }

  static double measure(Envelope box, int measure) {
    boolean isX = measure == X || measure == WIDTH;
    double min = Geometries.clamp(isX ? box.getMinX() : box.getMinY());
    double max = Geometries.clamp(isX ? box.getMaxX() : box.getMaxY());
    return measure < WIDTH ? (min + max) / 2 : (max - min) / 2;
  }

  boolean holdsPoints() {
    return Arrays.stream(located)
        .allMatch(row -> measures[WIDTH][row] + measures[HEIGHT][row] == 0);
  }

  boolean holdsLines() {
    return Arrays.stream(located).anyMatch(row -> dimensions[row] == 1);
  }

  /** The larger side of the box round the middle nine tenths of some of the centres. */
  double coreSize() {
    double size = 0;
    for (int axis = X; axis <= Y && located.length > 0; axis++) {
      double[] centres = measures[axis];
      double[] sorted =
          Arrays.stream(located)
              .limit(CORE_ROWS)
              .mapToDouble(row -> centres[row])
              .sorted()
              .toArray();
      size =
          Math.max(
              size,
              sorted[sorted.length - 1 - sorted.length / TAIL_DIVISOR]
                  - sorted[sorted.length / TAIL_DIVISOR]);
    }
    return size;
  }
}
