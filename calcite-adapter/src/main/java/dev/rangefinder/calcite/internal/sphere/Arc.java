package dev.rangefinder.calcite.internal.sphere;

/**
 * The shorter way between two places, which may be one place.
 *
 * @param normal the axis of its great circle; NaN if the ends do not fix one
 */
record Arc(Direction from, Direction to, Direction normal) {
  static Arc between(Direction from, Direction to) {
    return new Arc(from, to, from.cross(to).unit());
  }

  /** The radians between the nearest places of two arcs. */
  double angleTo(Arc other) {
    if (crosses(other)) {
      return 0;
    }
    return Math.min(
        Math.min(angleTo(other.from), angleTo(other.to)),
        Math.min(other.angleTo(from), other.angleTo(to)));
  }

  private double angleTo(Direction place) {
    boolean isBeside = normal.cross(from).dot(place) > 0 && normal.cross(to).dot(place) < 0;
    return isBeside
        ? Math.atan2(Math.abs(normal.dot(place)), normal.cross(place).length())
        : Math.min(from.angleTo(place), to.angleTo(place));
  }

  private boolean crosses(Arc other) {
    boolean startsLeft = normal.dot(other.from) > 0;
    if (startsLeft == (normal.dot(other.to) > 0)
        || (other.normal.dot(to) > 0) != startsLeft
        || (other.normal.dot(from) > 0) == startsLeft) {
      return false;
    }
    // On one circle, rounding decides the sides. Arcs that cross also overlap along it.
    return middle().angleTo(other.middle())
        <= (from.angleTo(to) + other.from.angleTo(other.to)) / 2;
  }

  private Direction middle() {
    return from.plus(to).unit();
  }
}
