package dev.rangefinder.internal.toolkit.bucket;

import dev.rangefinder.internal.toolkit.space.Box;
import dev.rangefinder.internal.toolkit.space.Plane;
import dev.rangefinder.synopsis.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Projects a tree onto a place's two dimensions as cells with positive counts. Each bucket's
 * rectangle is cut along its holes' sides, and a piece weighs less by the holes that lie over it.
 */
public final class BucketCells {
  /** Holes that take less of the other dimensions are not cut out, which bounds the pieces. */
  private static final double MIN_DEPTH = 0.1;

  /** A piece with less depth left is filled by holes, but for rounding. */
  private static final double ROUNDING = 1e-9;

  /** A rectangle, and a share of a bucket's extent in the other dimensions. */
  private record Prism(Box rectangle, double depth) {
    double volume() {
      return rectangle.volume() * depth;
    }
  }

  private BucketCells() {}

  public static List<Cell> of(Bucket root, Plane plane) {
    List<Cell> cells = new ArrayList<>();
    for (Bucket bucket : root.subtree()) {
      double rows = bucket.rowsOutsideChildren();
      if (rows > 0) {
        List<Prism> pieces = pieces(bucket, plane);
        double volume = pieces.stream().mapToDouble(Prism::volume).sum();
        for (Prism piece : pieces) {
          plane.cell(piece.rectangle(), rows * piece.volume() / volume).ifPresent(cells::add);
        }
      }
    }
    return cells;
  }

  private static List<Prism> pieces(Bucket bucket, Plane plane) {
    Prism whole = new Prism(plane.project(bucket.box()), 1);
    double fullDepth = bucket.box().volume() / whole.volume();
    List<Prism> holes = new ArrayList<>();
    for (Bucket child : bucket.children()) {
      Box rectangle = plane.project(child.box());
      double depth = child.box().volume() / rectangle.volume() / fullDepth;
      if (depth >= MIN_DEPTH) {
        holes.add(new Prism(rectangle, depth));
      }
    }
    List<Prism> pieces = new ArrayList<>();
    cut(whole, holes, pieces);
    return pieces.isEmpty() ? List.of(whole) : pieces;
  }

  private static void cut(Prism piece, List<Prism> holes, List<Prism> pieces) {
    Box rectangle = piece.rectangle();
    double depth = piece.depth();
    List<Prism> partial = new ArrayList<>();
    for (Prism hole : holes) {
      if (hole.rectangle().contains(rectangle)) {
        depth -= hole.depth();
      } else if (hole.rectangle().overlaps(rectangle)) {
        partial.add(hole);
      }
    }
    if (depth < ROUNDING) {
      return;
    }
    if (partial.isEmpty()) {
      pieces.add(new Prism(rectangle, depth));
      return;
    }
    double[] across = innerSides(rectangle, partial, 0);
    double[] along = innerSides(rectangle, partial, 1);
    int d = across.length >= along.length ? 0 : 1;
    double[] sides = d == 0 ? across : along;
    double median = sides[sides.length / 2];
    cut(new Prism(rectangle.with(d, rectangle.low(d), median), depth), partial, pieces);
    cut(new Prism(rectangle.with(d, median, rectangle.high(d)), depth), partial, pieces);
  }

  private static double[] innerSides(Box rectangle, List<Prism> holes, int d) {
    return holes.stream()
        .flatMapToDouble(h -> DoubleStream.of(h.rectangle().low(d), h.rectangle().high(d)))
        .filter(side -> side > rectangle.low(d) && side < rectangle.high(d))
        .sorted()
        .toArray();
  }
}
