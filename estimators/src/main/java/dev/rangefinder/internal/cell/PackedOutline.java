package dev.rangefinder.internal.cell;

import java.util.Arrays;
import java.util.List;

/**
 * An outline on a grid.
 *
 * @param centreX with {@code centreY}, the grid's origin
 * @param step the grid's spacing, which is also about the outline's error
 * @param dimension 0 if the parts are points, 1 if lines and 2 if rings
 * @param parts for each part, its vertices as x and y in steps from the origin
 */
public record PackedOutline(
    double centreX, double centreY, double step, int dimension, List<short[]> parts) {
  /** The bytes of heap that this takes among packed cells. */
  public long heapSize() {
    return 30 + parts.stream().mapToLong(part -> 2 + 2L * part.length).sum();
  }

  /** Returns the outline in the plane. */
  public Outline unpack() {
    double[][] paths = new double[parts.size()][];
    for (int i = 0; i < paths.length; i++) {
      short[] part = parts.get(i);
      paths[i] = new double[part.length];
      Arrays.setAll(paths[i], k -> (k % 2 == 0 ? centreX : centreY) + step * part[k]);
    }
    return new Outline(paths, dimension, step);
  }
}
