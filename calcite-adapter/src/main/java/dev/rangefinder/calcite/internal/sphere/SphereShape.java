package dev.rangefinder.calcite.internal.sphere;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/**
 * A geometry in degrees of longitude and latitude, as it lies on the globe. It is not empty, and is
 * for use by one thread.
 */
public final class SphereShape {
  /** The mean radius of the WGS 84 ellipsoid in metres, which PostGIS takes for its sphere. */
  public static final double RADIUS = (2 * 6_378_137 + 6_356_752.314245179) / 3;

  /** Far above the rounding error of an angle, and 6 mm on the ground. */
  static final double ROUNDING = 1e-9;

  /** The first place of each point, line and ring. */
  private final List<Direction> starts = new ArrayList<>(1);

  private final List<Arc> arcs = new ArrayList<>(0);
  private final List<SpherePolygon> polygons = new ArrayList<>(0);
  private @Nullable ArcTree tree;

  /** Lays a geometry on the globe. */
  public SphereShape(Geometry geometry) {
    if (geometry instanceof Point point) {
      starts.add(Direction.of(point.getX(), point.getY()));
    } else {
      add(geometry);
    }
  }

  /** The metres between the nearest places of two shapes; NaN if a coordinate is not finite. */
  public double metresTo(SphereShape other) {
    if (arcs.isEmpty() && other.arcs.isEmpty()) {
      return RADIUS * starts.get(0).angleTo(other.starts.get(0));
    } else if (!isFinite() || !other.isFinite()) {
      return Double.NaN;
    }
    return containsStartOf(other) || other.containsStartOf(this)
        ? 0
        : RADIUS * tree().angleTo(other.tree(), Math.PI);
  }

  /** The straight distance through a globe of radius 1, for so many metres. */
  public static double chordOf(double metres) {
    return 2 * Math.sin(Math.min(Math.PI, metres / RADIUS) / 2);
  }

  /**
   * Writes the least and the greatest x, y and z of a box around the shape, on a globe of radius 1.
   * Such a box needs no care at the antimeridian or the poles.
   */
  public void writeBox(double margin, double[] bounds) {
    // The shape is its vertices' convex hull pushed out to the surface, which is at most so far.
    double reach = margin + (arcs.isEmpty() ? 0 : 1 - Math.cos(tree().cap().radius()) + ROUNDING);
    for (int axis = 0; axis < 3; axis++) {
      double least = along(starts.get(0), axis);
      double greatest = least;
      for (int i = 0; i < arcs.size(); i++) {
        double from = along(arcs.get(i).from(), axis);
        double to = along(arcs.get(i).to(), axis);
        least = Math.min(least, Math.min(from, to));
        greatest = Math.max(greatest, Math.max(from, to));
      }
      bounds[2 * axis] = least - reach;
      bounds[2 * axis + 1] = greatest + reach;
    }
  }

  private static double along(Direction place, int axis) {
    return axis == 0 ? place.x() : axis == 1 ? place.y() : place.z();
  }

  private boolean isFinite() {
    return tree().arcs().stream().allMatch(arc -> Double.isFinite(arc.from().x() + arc.to().x()));
  }

  /** A path that meets none of a polygon's rings lies wholly where its first place does. */
  private boolean containsStartOf(SphereShape other) {
    return polygons.stream().anyMatch(area -> other.starts.stream().anyMatch(area::contains));
  }

  private ArcTree tree() {
    if (tree == null) {
      tree =
          new ArcTree(arcs.isEmpty() ? List.of(Arc.between(starts.get(0), starts.get(0))) : arcs);
    }
    return tree;
  }

  private void add(Geometry geometry) {
    if (geometry.isEmpty()) {
      return;
    } else if (geometry instanceof GeometryCollection) {
      for (int i = 0; i < geometry.getNumGeometries(); i++) {
        add(geometry.getGeometryN(i));
      }
    } else if (geometry instanceof Polygon polygon) {
      List<List<Arc>> rings = new ArrayList<>(List.of(addPath(polygon.getExteriorRing())));
      for (int i = 0; i < polygon.getNumInteriorRing(); i++) {
        if (!polygon.getInteriorRingN(i).isEmpty()) {
          rings.add(addPath(polygon.getInteriorRingN(i)));
        }
      }
      polygons.add(new SpherePolygon(rings));
    } else {
      addPath(geometry);
    }
  }

  private List<Arc> addPath(Geometry path) {
    List<Direction> places =
        Arrays.stream(path.getCoordinates()).map(at -> Direction.of(at.x, at.y)).toList();
    List<Arc> added = new ArrayList<>();
    for (int end = Math.min(1, places.size() - 1); end < places.size(); end++) {
      added.add(Arc.between(places.get(Math.max(0, end - 1)), places.get(end)));
    }
    starts.add(places.get(0));
    arcs.addAll(added);
    return added;
  }
}
