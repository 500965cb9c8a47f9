package dev.rangefinder.internal.toolkit.cell;

import dev.rangefinder.internal.toolkit.region.Geometries;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryComponentFilter;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;

/** Takes geometries apart into paths, each an array of x and y by turns, and thins them. */
public final class Paths {
  /**
   * Past this depth a stretch is cut in the middle. An even zigzag would otherwise lose one vertex
   * at a time, in quadratic time.
   */
  private static final int MAX_UNEVEN_DEPTH = 64;

  private Paths() {}

  /**
   * Returns a geometry's rings, lines and points. Rings do not repeat their first vertex. If there
   * are rings, a line among them is drawn there and back, so that it encloses nothing.
   */
  public static List<double[]> of(Geometry geometry) {
    List<double[]> paths = new ArrayList<>();
    boolean closed = geometry.getDimension() == 2;
    geometry.apply(
        (GeometryComponentFilter)
            part -> {
              if (!part.isEmpty() && (part instanceof Point || part instanceof LineString)) {
                Coordinate[] vertices = part.getCoordinates();
                int last = vertices.length - 1;
                int count =
                    !closed || last == 0 ? last + 1 : part instanceof LinearRing ? last : 2 * last;
                double[] path = new double[2 * count];
                for (int i = 0; i < count; i++) {
                  Coordinate vertex = vertices[i <= last ? i : 2 * last - i];
                  path[2 * i] = Geometries.clamp(vertex.x);
                  path[2 * i + 1] = Geometries.clamp(vertex.y);
                }
                if (Arrays.stream(path).noneMatch(Double::isNaN)) {
                  paths.add(path);
                }
              }
            });
    return paths;
  }

  /**
   * Ranks a path's vertices by the algorithm of Douglas and Peucker: thinning to a tolerance keeps
   * those ranked above it. Ranks below {@code floor} are left 0. JTS would simplify anew for each
   * tolerance, and a search for the one that fits a budget tries many.
   */
  public static double[] ranks(double[] path, boolean closed, double floor) {
    int count = path.length / 2;
    double[] ranks = new double[count];
    if (count == 0) {
      return ranks;
    }
    ranks[0] = Double.POSITIVE_INFINITY;
    int last = closed ? count : count - 1;
    ranks[last % count] = Double.POSITIVE_INFINITY;
    Deque<int[]> stretches = new ArrayDeque<>(List.of(new int[] {0, last, 0}));
    while (!stretches.isEmpty()) {
      int[] stretch = stretches.pop();
      int from = stretch[0];
      int to = stretch[1] % count;
      int farthest = -1;
      double most = floor * floor;
      for (int i = from + 1; i < stretch[1]; i++) {
        double squared = squaredDistance(path, 2 * from, 2 * to, path[2 * i], path[2 * i + 1]);
        if (squared > most) {
          most = squared;
          farthest = i;
        }
      }
      if (farthest >= 0) {
        int depth = stretch[2];
        int cut = depth < MAX_UNEVEN_DEPTH ? farthest : (from + stretch[1]) / 2;
        ranks[cut] = Math.min(Math.sqrt(most), Math.min(ranks[from], ranks[to]));
        stretches.push(new int[] {from, cut, depth + 1});
        stretches.push(new int[] {cut, stretch[1], depth + 1});
      }
    }
    return ranks;
  }

  /** Returns the vertices of a path that are ranked above a tolerance. */
  public static double[] thin(double[] path, double[] ranks, double tolerance) {
    double[] kept = new double[path.length];
    int length = 0;
    for (int i = 0; i < ranks.length; i++) {
      if (ranks[i] > tolerance) {
        kept[length++] = path[2 * i];
        kept[length++] = path[2 * i + 1];
      }
    }
    return Arrays.copyOf(kept, length);
  }

  /** How far along the segment between two of a path's offsets the point nearest to (x, y) is. */
  static double along(double[] path, int from, int to, double x, double y) {
    double dx = path[to] - path[from];
    double dy = path[to + 1] - path[from + 1];
    double dot = (x - path[from]) * dx + (y - path[from + 1]) * dy;
    double squaredLength = dx * dx + dy * dy;
    return dot <= 0 ? 0 : dot >= squaredLength ? 1 : dot / squaredLength;
  }

  static double squaredDistance(double[] path, int from, int to, double x, double y) {
    double along = along(path, from, to, x, y);
    double dx = x - path[from] - along * (path[to] - path[from]);
    double dy = y - path[from + 1] - along * (path[to + 1] - path[from + 1]);
    return dx * dx + dy * dy;
  }

  /** The box round a path. */
  public static Envelope envelope(double[] path) {
    Envelope box = new Envelope();
    for (int i = 0; i < path.length; i += 2) {
      box.expandToInclude(path[i], path[i + 1]);
    }
    return box;
  }

  /** The area inside a ring. */
  public static double area(double[] ring) {
    double twice = 0;
    for (int i = 2; i + 2 < ring.length; i += 2) {
      twice +=
          (ring[i] - ring[0]) * (ring[i + 3] - ring[1])
              - (ring[i + 2] - ring[0]) * (ring[i + 1] - ring[1]);
    }
    return Math.abs(twice) / 2;
  }

  /** The perimeters of the convex hulls of a geometry's paths, summed. */
  public static double hullPerimeter(Geometry geometry) {
    return of(geometry).stream().mapToDouble(Paths::hullPerimeter).sum();
  }

  /**
   * The perimeter of a path's convex hull, by Cauchy's formula: pi times its mean width, here over
   * four directions.
   */
  public static double hullPerimeter(double[] path) {
    Envelope diagonal = new Envelope();
    for (int i = 0; i < path.length; i += 2) {
      diagonal.expandToInclude(path[i] + path[i + 1], path[i] - path[i + 1]);
    }
    Envelope box = envelope(path);
    return Math.PI
        / 4
        * (box.getWidth()
            + box.getHeight()
            + (diagonal.getWidth() + diagonal.getHeight()) / Math.sqrt(2));
  }
}
