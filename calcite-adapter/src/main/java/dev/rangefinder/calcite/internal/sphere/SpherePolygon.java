package dev.rangefinder.calcite.internal.sphere;

import java.util.List;

/** The part of the globe that some rings enclose, which is the smaller of the two. */
final class SpherePolygon {
  /** The outer ring, and then the holes. */
  private final List<List<Arc>> rings;

  private final Cap cap;

  SpherePolygon(List<List<Arc>> rings) {
    this.rings = rings;
    this.cap = Cap.around(rings.get(0));
  }

  /** Whether a place is inside. For one on a ring the answer may be either. */
  boolean contains(Direction place) {
    return cap.centre().angleTo(place) <= cap.radius()
        && encloses(rings.get(0), place)
        && rings.stream().skip(1).noneMatch(hole -> encloses(hole, place));
  }

  /**
   * The triangles from a place's antipode to each arc add up to the area of the ring's side that
   * has not the place. If that is over half the globe, the place is on the smaller side.
   */
  private static boolean encloses(List<Arc> ring, Direction place) {
    double area = 0;
    for (Arc arc : ring) {
      // Differences keep the precision for a place near the arc, where the terms nearly cancel.
      Direction from = arc.from().plus(place.times(-1));
      Direction to = arc.to().plus(place.times(-1));
      area += 2 * Math.atan2(place.dot(from.cross(to)), from.dot(to));
    }
    return Math.abs(area) > 2 * Math.PI;
  }
}
