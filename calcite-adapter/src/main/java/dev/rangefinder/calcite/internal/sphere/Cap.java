package dev.rangefinder.calcite.internal.sphere;

import java.util.List;

/**
 * A round part of the globe that holds some arcs, and all that they enclose.
 *
 * @param radius in radians: less than a right angle, or else the whole globe's
 */
record Cap(Direction centre, double radius) {
  static Cap around(List<Arc> arcs) {
    Direction sum = new Direction(0, 0, 0);
    for (Arc arc : arcs) {
      sum = sum.plus(arc.from()).plus(arc.to());
    }
    Direction centre = sum.length() > 0 ? sum.unit() : arcs.get(0).from();
    double longestChord = 0;
    for (Arc arc : arcs) {
      longestChord = Math.max(longestChord, chord(centre, arc.from()));
      longestChord = Math.max(longestChord, chord(centre, arc.to()));
    }
    // An arc may leave a cap that is larger than half the globe.
    double radius = 2 * Math.asin(longestChord / 2);
    return new Cap(centre, radius < Math.PI / 2 ? radius : Math.PI);
  }

  private static double chord(Direction first, Direction second) {
    return first.plus(second.times(-1)).length();
  }

  /** No two places of the caps are fewer radians apart. It is negative where they overlap. */
  double gapTo(Cap other) {
    return centre.angleTo(other.centre) - radius - other.radius;
  }
}
