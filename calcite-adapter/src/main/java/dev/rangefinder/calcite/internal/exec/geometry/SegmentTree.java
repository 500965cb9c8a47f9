package dev.rangefinder.calcite.internal.exec.geometry;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/**
 * A geometry's segments under a binary tree of boxes. A point counts as a segment of no length.
 *
 * <p>Segments that follow each other lie close together, so the tree takes them in their own order
 * and is built in one pass. JTS's segment indexes sort first, which costs more than the few tests
 * that most geometries in a join take part in.
 */
final class SegmentTree {
  /** The segments in a leaf. Testing a few in a row is cheaper than more levels of boxes. */
  private static final int RUN_SEGMENTS = 8;

  private static final int ROOT = 1;

  /** A test of segment {@code a0 a1} against segment {@code b0 b1}. */
  interface SegmentTest {
    boolean test(Coordinate a0, Coordinate a1, Coordinate b0, Coordinate b1);
  }

  private final List<Coordinate> pathStarts = new ArrayList<>();
  private final List<SegmentRun> runs = new ArrayList<>();
  private boolean hasCollapsedPath;

  /** Node n has children 2n and 2n + 1; the nodes from here on are the runs. */
  private final int firstLeaf;

  /** For each node: least x, least y, greatest x, greatest y. */
  private final double[] boxes;

  /** The geometry must not be empty, nor a mixed collection. */
  SegmentTree(Geometry geometry) {
    for (int i = 0; i < geometry.getNumGeometries(); i++) {
      addPart(geometry.getGeometryN(i), i);
    }
    firstLeaf = runs.size();
    boxes = new double[8 * firstLeaf];
    for (int node = 2 * firstLeaf - 1; node >= firstLeaf; node--) {
      boundRun(node);
    }
    for (int node = firstLeaf - 1; node >= ROOT; node--) {
      boundChildren(node);
    }
  }

  /** Whether some part is empty, some line has no length, or some ring has under three sides. */
  boolean hasCollapsedPath() {
    return hasCollapsedPath;
  }

  /** One vertex of each point, line and ring. */
  List<Coordinate> pathStarts() {
    return pathStarts;
  }

  /** Where a point lies in the area that these rings enclose, as a JTS {@code Location}. */
  int locate(Coordinate point) {
    RayCast ray = new RayCast(point);
    cast(ROOT, point, ray);
    return ray.location();
  }

  /** Whether the test holds for some pair of segments whose boxes come within {@code reach}. */
  boolean anyPair(SegmentTree other, double reach, SegmentTest test) {
    return anyPair(ROOT, other, ROOT, reach, test);
  }

  private boolean anyPair(
      int node, SegmentTree other, int otherNode, double reach, SegmentTest test) {
    int at = 4 * otherNode;
    double[] box = other.boxes;
    if (isBeyond(
        node, box[at] - reach, box[at + 1] - reach, box[at + 2] + reach, box[at + 3] + reach)) {
      return false;
    }
    boolean otherIsLeaf = otherNode >= other.firstLeaf;
    if (node < firstLeaf && (otherIsLeaf || size(node) >= other.size(otherNode))) {
      return anyPair(2 * node, other, otherNode, reach, test)
          || anyPair(2 * node + 1, other, otherNode, reach, test);
    }
    if (!otherIsLeaf) {
      return anyPair(node, other, 2 * otherNode, reach, test)
          || anyPair(node, other, 2 * otherNode + 1, reach, test);
    }
    return anyPair(run(node), other.run(otherNode), reach, test);
  }

  private static boolean anyPair(SegmentRun a, SegmentRun b, double reach, SegmentTest test) {
    for (int i = a.first(); i < a.last(); i++) {
      Coordinate a0 = a.vertex(i);
      Coordinate a1 = a.vertex(i + 1);
      double minX = Math.min(a0.x, a1.x) - reach;
      double minY = Math.min(a0.y, a1.y) - reach;
      double maxX = Math.max(a0.x, a1.x) + reach;
      double maxY = Math.max(a0.y, a1.y) + reach;
      for (int j = b.first(); j < b.last(); j++) {
        Coordinate b0 = b.vertex(j);
        Coordinate b1 = b.vertex(j + 1);
        boolean apart =
            (b0.x < minX && b1.x < minX)
                || (b0.x > maxX && b1.x > maxX)
                || (b0.y < minY && b1.y < minY)
                || (b0.y > maxY && b1.y > maxY);
        if (!apart && test.test(a0, a1, b0, b1)) {
          return true;
        }
      }
    }
    return false;
  }

  private void cast(int node, Coordinate point, RayCast ray) {
    if (isBeyond(node, point.x, point.y, Double.POSITIVE_INFINITY, point.y)) {
      return;
    }
    if (node < firstLeaf) {
      cast(2 * node, point, ray);
      cast(2 * node + 1, point, ray);
    } else {
      ray.add(run(node));
    }
  }

  private boolean isBeyond(int node, double minX, double minY, double maxX, double maxY) {
    int at = 4 * node;
    return boxes[at] > maxX || boxes[at + 1] > maxY || boxes[at + 2] < minX || boxes[at + 3] < minY;
  }

  private double size(int node) {
    int at = 4 * node;
    return boxes[at + 2] - boxes[at] + boxes[at + 3] - boxes[at + 1];
  }

  /** The leaves lie on two levels, and from left to right the deeper ones come first. */
  private SegmentRun run(int leaf) {
    int firstDeepLeaf = Integer.highestOneBit(2 * firstLeaf - 1);
    return runs.get(leaf - firstDeepLeaf + (leaf < firstDeepLeaf ? firstLeaf : 0));
  }

  private void addPart(Geometry geometry, int part) {
    if (geometry instanceof Polygon polygon) {
      addPath(new SegmentRun.Path(polygon.getExteriorRing().getCoordinates(), part, false), 4);
      for (int i = 0; i < polygon.getNumInteriorRing(); i++) {
        addPath(new SegmentRun.Path(polygon.getInteriorRingN(i).getCoordinates(), part, true), 4);
      }
    } else if (geometry instanceof Point point && !point.isEmpty()) {
      Coordinate[] twice = {point.getCoordinate(), point.getCoordinate()};
      addPath(new SegmentRun.Path(twice, part, false), 1);
    } else {
      addPath(new SegmentRun.Path(geometry.getCoordinates(), part, false), 2);
    }
  }

  private void addPath(SegmentRun.Path path, int verticesNeeded) {
    Coordinate[] vertices = path.vertices();
    int distinct = 0;
    for (int i = 0; i < vertices.length && distinct < verticesNeeded; i++) {
      distinct += i == 0 || !vertices[i].equals2D(vertices[i - 1]) ? 1 : 0;
    }
    hasCollapsedPath |= distinct < verticesNeeded;
    if (distinct > 0) {
      pathStarts.add(vertices[0]);
    }
    for (int first = 0; first < vertices.length - 1; first += RUN_SEGMENTS) {
      runs.add(new SegmentRun(path, first, Math.min(first + RUN_SEGMENTS, vertices.length - 1)));
    }
  }

  private void boundRun(int leaf) {
    SegmentRun run = run(leaf);
    double minX = Double.POSITIVE_INFINITY;
    double minY = Double.POSITIVE_INFINITY;
    double maxX = Double.NEGATIVE_INFINITY;
    double maxY = Double.NEGATIVE_INFINITY;
    for (int i = run.first(); i <= run.last(); i++) {
      // Math.min and Math.max are slower, for their care over NaN and the sign of zero.
      Coordinate vertex = run.vertex(i);
      minX = vertex.x < minX ? vertex.x : minX;
      minY = vertex.y < minY ? vertex.y : minY;
      maxX = vertex.x > maxX ? vertex.x : maxX;
      maxY = vertex.y > maxY ? vertex.y : maxY;
    }
    boxes[4 * leaf] = minX;
    boxes[4 * leaf + 1] = minY;
    boxes[4 * leaf + 2] = maxX;
    boxes[4 * leaf + 3] = maxY;
  }

  private void boundChildren(int node) {
    int left = 8 * node;
    int right = left + 4;
    for (int axis = 0; axis < 2; axis++) {
      boxes[4 * node + axis] = Math.min(boxes[left + axis], boxes[right + axis]);
      boxes[4 * node + 2 + axis] = Math.max(boxes[left + 2 + axis], boxes[right + 2 + axis]);
    }
  }
}
