package dev.rangefinder.internal.toolkit.cell;

import dev.rangefinder.internal.toolkit.region.Geometries;
import dev.rangefinder.synopsis.CellShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.locationtech.jts.geom.Geometry;

/**
 * An outline on a grid.
 *
 * @param centreX with {@code centreY}, the grid's origin
 * @param step the grid's spacing, which is also about the outline's error
 * @param dimension 0 if the parts are points, 1 if lines and 2 if rings
 * @param parts for each part, its vertices as x and y in steps from the origin
 */
public record PackedOutline(
    double centreX, double centreY, double step, int dimension, List<int[]> parts) {
  /** The most steps from the origin to a vertex. */
  public static final int MAX_STEPS = 1 << 22;

  /** Packs the outline of a listed cell, if it has one. */
  static Optional<PackedOutline> of(CellShape shape) {
    Geometry geometry = shape.outline();
    List<double[]> paths =
        geometry != null && Geometries.isLocated(geometry) ? Paths.of(geometry) : List.of();
    if (geometry == null || paths.isEmpty()) {
      return Optional.empty();
    }
    // The grid runs through a vertex, so that an outline which came from such a grid does not move.
    double[] origin = paths.get(0);
    double finest = Geometries.clamp(geometry.getEnvelopeInternal()).maxExtent() / MAX_STEPS;
    double step =
        Math.max(Geometries.clamp(shape.outlineError()), Math.max(finest, Float.MIN_NORMAL));
    List<int[]> parts = new ArrayList<>();
    for (double[] path : paths) {
      int[] part = new int[path.length];
      Arrays.setAll(part, k -> (int) Math.round((path[k] - origin[k % 2]) / step));
      parts.add(part);
    }
    return Optional.of(
        new PackedOutline(origin[0], origin[1], step, geometry.getDimension(), parts));
  }

  /** The bytes of heap that this takes among packed cells. */
  public long heapSize() {
    return 30 + (long) Short.BYTES * parts.stream().mapToInt(Outlines::packedLength).sum();
  }

  /** Returns the outline in the plane. */
  public Outline unpack() {
    double[][] paths = new double[parts.size()][];
    for (int i = 0; i < paths.length; i++) {
      int[] part = parts.get(i);
      paths[i] = new double[part.length];
      Arrays.setAll(paths[i], k -> (k % 2 == 0 ? centreX : centreY) + step * part[k]);
    }
    return new Outline(paths, dimension, step);
  }
}
