package dev.rangefinder.internal.toolkit.cell;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/**
 * A thinned shape: a query's, or a stored row's. It answers one question, how far a point is from
 * it, on which all estimates for shapes rest. Immutable.
 */
public final class Outline {
  /** A query's shape is thinned to about this many vertices. */
  private static final int MAX_VERTICES = 256;

  /** Lines of more vertices than this get an index. */
  private static final int INDEXED_VERTICES = 4 * SegmentIndex.RUN;

  private final double[][] paths;
  private final int dimension;
  private final double error;
  private final Envelope envelope = new Envelope();
  private final double area;
  private final double perimeter;
  private final double length;

  /** Null for points, rings and short lines. */
  private final @Nullable Supplier<SegmentIndex> index;

  /**
   * Creates an outline.
   *
   * @param paths rings under the even-odd rule if the dimension is 2, else lines or points
   * @param error about how far the true shape may be from it
   */
  Outline(double[][] paths, int dimension, double error) {
    this.paths = paths;
    this.dimension = dimension;
    this.error = error;
    double areas = 0;
    double perimeters = 0;
    double lengths = 0;
    int vertices = 0;
    for (double[] path : paths) {
      envelope.expandToInclude(Paths.envelope(path));
      vertices += path.length / 2;
      areas += dimension == 2 ? Paths.area(path) : 0;
      perimeters += Paths.hullPerimeter(path);
      for (int i = 0; i + 2 < path.length; i += 2) {
        double dx = path[i + 2] - path[i];
        double dy = path[i + 3] - path[i + 1];
        lengths += Math.sqrt(dx * dx + dy * dy);
      }
    }
    area = areas;
    perimeter = perimeters;
    length = lengths;
    index =
        dimension == 1 && vertices > INDEXED_VERTICES
            ? Suppliers.memoize(() -> new SegmentIndex(paths))
            : null;
  }

  /** The outline of a geometry that is not empty. */
  public static Outline of(Geometry geometry) {
    List<double[]> paths = Paths.of(geometry);
    if (geometry.getNumPoints() > MAX_VERTICES) {
      boolean closed = geometry.getDimension() == 2;
      double floor = geometry.getEnvelopeInternal().getDiameter() / 4096;
      List<double[]> ranks = paths.stream().map(path -> Paths.ranks(path, closed, floor)).toList();
      double[] sorted =
          ranks.stream()
              .flatMapToDouble(Arrays::stream)
              .filter(Double::isFinite)
              .sorted()
              .toArray();
      double tolerance = sorted.length > MAX_VERTICES ? sorted[sorted.length - MAX_VERTICES] : 0;
      for (int i = 0; i < paths.size(); i++) {
        paths.set(i, Paths.thin(paths.get(i), ranks.get(i), tolerance));
      }
      // Of very many parts the largest stand for all, which bounds the cost of an estimate.
      paths =
          paths.stream()
              .sorted(Comparator.comparingDouble(path -> -Paths.hullPerimeter(path)))
              .limit(4 * MAX_VERTICES)
              .toList();
    }
    return new Outline(paths.toArray(double[][]::new), geometry.getDimension(), 0);
  }

  /** The outline of a rectangle. */
  static Outline of(Envelope box) {
    double[] ring = {
      box.getMinX(), box.getMinY(), box.getMaxX(), box.getMinY(),
      box.getMaxX(), box.getMaxY(), box.getMinX(), box.getMaxY()
    };
    return new Outline(new double[][] {ring}, 2, 0);
  }

  /** The outline of the box of a row in the middle of a cell. */
  static Outline ofMiddleRow(MutableCell cell) {
    double x = (cell.minX + cell.maxX) / 2;
    double y = (cell.minY + cell.maxY) / 2;
    return cell.halfWidth + cell.halfHeight == 0
        ? new Outline(new double[][] {{x, y}}, 0, 0)
        : of(
            new Envelope(
                x - cell.halfWidth, x + cell.halfWidth, y - cell.halfHeight, y + cell.halfHeight));
  }

  /** The box round it, which callers must not change. */
  public Envelope envelope() {
    return envelope;
  }

  /** Its paths, which callers must not change. */
  public double[][] paths() {
    return paths;
  }

  /** 0 for points, 1 for lines and 2 for rings. */
  public int dimension() {
    return dimension;
  }

  /** About how far the true shape may be from it. */
  public double error() {
    return error;
  }

  /** The outline as a geometry. Each ring is a polygon, so a hole is one inside another. */
  Geometry toGeometry() {
    GeometryFactory factory = new GeometryFactory();
    List<Geometry> parts = new ArrayList<>();
    for (double[] path : paths) {
      int count = path.length / 2;
      // JTS wants a ring closed, and of four vertices or more.
      Coordinate[] vertices = new Coordinate[dimension == 2 ? Math.max(count, 3) + 1 : count];
      Arrays.setAll(
          vertices,
          i ->
              i < count
                  ? new Coordinate(path[2 * i], path[2 * i + 1])
                  : new Coordinate(path[0], path[1]));
      parts.add(
          dimension == 2
              ? factory.createPolygon(vertices)
              : count > 1 ? factory.createLineString(vertices) : factory.createPoint(vertices[0]));
    }
    return factory.buildGeometry(parts);
  }

  double area() {
    return area;
  }

  /** The summed perimeters of its parts' convex hulls. */
  double perimeter() {
    return perimeter;
  }

  /** The length of its paths. */
  double length() {
    return length;
  }

  /** Whether it is a line of so many vertices that it has an index. */
  public boolean isLongLine() {
    return index != null;
  }

  /** False if it certainly misses a box. */
  public boolean mayMeet(Envelope box) {
    return index == null ? envelope.intersects(box) : index.get().meets(box);
  }

  /** The same shape in a box. Beyond it, most of a long line is left out. */
  Outline around(Envelope box) {
    return runsWhere(box::intersects);
  }

  /** The same shape within a margin of another. It is this very outline if nothing is left out. */
  Outline around(Outline other, double margin) {
    return runsWhere(
        box -> {
          Envelope reach = new Envelope(box);
          reach.expandBy(margin);
          return other.mayMeet(reach);
        });
  }

  private Outline runsWhere(Predicate<Envelope> isWanted) {
    if (index == null) {
      return this;
    }
    SegmentIndex segments = index.get();
    double[][] runs = segments.runsWhere(isWanted);
    if (runs.length == segments.runCount()) {
      return this;
    }
    // An outline is never empty, so any run stands for a line that is out of reach.
    return new Outline(runs.length > 0 ? runs : new double[][] {segments.firstRun()}, 1, error);
  }

  /**
   * Returns the distance from a point to the nearest path, negative inside a ring, and puts the
   * unit vector between them into {@code direction}.
   */
  double signedDistance(double x, double y, double[] direction) {
    double least = Double.POSITIVE_INFINITY;
    boolean inside = false;
    for (double[] path : index == null ? paths : new double[][] {index.get().nearestRun(x, y)}) {
      int from = dimension == 2 ? path.length - 2 : 0;
      for (int to = from == 0 && path.length > 2 ? 2 : 0; to < path.length; from = to, to += 2) {
        double along = Paths.along(path, from, to, x, y);
        double dx = x - path[from] - along * (path[to] - path[from]);
        double dy = y - path[from + 1] - along * (path[to + 1] - path[from + 1]);
        double squared = dx * dx + dy * dy;
        if (squared < least) {
          least = squared;
          direction[0] = squared > 0 ? dx : path[to + 1] - path[from + 1];
          direction[1] = squared > 0 ? dy : path[from] - path[to];
        }
        if (dimension == 2 && (path[from + 1] > y) != (path[to + 1] > y)) {
          double share = (y - path[from + 1]) / (path[to + 1] - path[from + 1]);
          inside ^= x < path[from] + share * (path[to] - path[from]);
        }
      }
    }
    double norm = Math.sqrt(direction[0] * direction[0] + direction[1] * direction[1]);
    direction[0] = norm > 0 ? direction[0] / norm : 1;
    direction[1] = norm > 0 ? direction[1] / norm : 0;
    return inside ? -Math.sqrt(least) : Math.sqrt(least);
  }

  /** The exact shape if every vertex is within its error of round coordinates, and else this. */
  Outline snapped() {
    double[][] exact = new double[paths.length][];
    for (int i = 0; i < exact.length; i++) {
      exact[i] = new double[paths[i].length];
      for (int k = 0; k < exact[i].length; k++) {
        exact[i][k] = RoundNumbers.between(paths[i][k] - error, paths[i][k] + error);
        if (Double.isNaN(exact[i][k])) {
          return this;
        }
      }
    }
    return new Outline(exact, dimension, 0);
  }

  /** The same shape with a vertex in the middle of each segment too. */
  Outline withMidpoints() {
    double[][] finer = new double[paths.length][];
    for (int i = 0; i < finer.length; i++) {
      double[] path = paths[i];
      finer[i] = new double[dimension == 2 ? 2 * path.length : 2 * path.length - 2];
      for (int k = 0; k < finer[i].length; k++) {
        int from = k / 4 * 2 + k % 2;
        finer[i][k] = k % 4 < 2 ? path[from] : (path[from] + path[(from + 2) % path.length]) / 2;
      }
    }
    return new Outline(finer, dimension, error);
  }

  /** The least signed distance from any vertex of another outline to this one, and the greatest. */
  double[] vertexDistances(Outline other) {
    double[] extremes = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
    double[] direction = new double[2];
    for (double[] path : other.paths) {
      for (int i = 0; i < path.length; i += 2) {
        double distance = signedDistance(path[i], path[i + 1], direction);
        extremes[0] = Math.min(extremes[0], distance);
        extremes[1] = Math.max(extremes[1], distance);
      }
    }
    return extremes;
  }

  /**
   * The least signed distance from any vertex of another outline to this one, or {@code most} if
   * that is less. It stops at the first that is no more than {@code enough}.
   */
  double leastVertexDistance(Outline other, double enough, double most) {
    double least = most;
    double[] direction = new double[2];
    for (double[] path : other.paths) {
      for (int i = 0; i < path.length && least > enough; i += 2) {
        double outside =
            Math.max(
                Math.max(envelope.getMinX() - path[i], path[i] - envelope.getMaxX()),
                Math.max(envelope.getMinY() - path[i + 1], path[i + 1] - envelope.getMaxY()));
        if (outside < least) {
          least = Math.min(least, signedDistance(path[i], path[i + 1], direction));
        }
      }
    }
    return least;
  }

  /** Whether a segment of this outline crosses one of another. */
  boolean crosses(Outline other) {
    for (double[] path : paths) {
      int from = dimension == 2 ? path.length - 2 : 0;
      for (int to = from == 0 ? 2 : 0; to < path.length; from = to, to += 2) {
        if (other.isCrossedBy(path[from], path[from + 1], path[to], path[to + 1])) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean isCrossedBy(double ax, double ay, double bx, double by) {
    if (Math.max(ax, bx) < envelope.getMinX()
        || Math.min(ax, bx) > envelope.getMaxX()
        || Math.max(ay, by) < envelope.getMinY()
        || Math.min(ay, by) > envelope.getMaxY()) {
      return false;
    }
    for (double[] path :
        index == null ? paths : index.get().runsWhere(new Envelope(ax, bx, ay, by)::intersects)) {
      int from = dimension == 2 ? path.length - 2 : 0;
      for (int to = from == 0 ? 2 : 0; to < path.length; from = to, to += 2) {
        double cx = path[from];
        double cy = path[from + 1];
        double dx = path[to];
        double dy = path[to + 1];
        if (isLeft(ax, ay, bx, by, cx, cy) != isLeft(ax, ay, bx, by, dx, dy)
            && isLeft(cx, cy, dx, dy, ax, ay) != isLeft(cx, cy, dx, dy, bx, by)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isLeft(double ax, double ay, double bx, double by, double x, double y) {
    return (bx - ax) * (y - ay) > (by - ay) * (x - ax);
  }
}
