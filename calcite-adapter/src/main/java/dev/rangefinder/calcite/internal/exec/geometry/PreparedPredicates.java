package dev.rangefinder.calcite.internal.exec.geometry;

import dev.rangefinder.calcite.internal.rex.SpatialPredicate;

/**
 * Calcite's spatial predicates on prepared shapes. These settle the common cases; whatever they
 * leave open, such as empty geometries and mixed collections, goes to Calcite's own function.
 */
public final class PreparedPredicates {
  private PreparedPredicates() {}

  /** Tests two shapes. Only the predicates on distance read {@code distance}. */
  public static boolean test(
      SpatialPredicate predicate, PreparedShape a, PreparedShape b, double distance) {
    if (a.isFarFrom(b, predicate.takesDistance() ? Math.max(distance, Double.MIN_VALUE) : 0)) {
      return predicate == SpatialPredicate.DISJOINT;
    }
    if (predicate == SpatialPredicate.INTERSECTS
        && (a.isRectangleAround(b) || b.isRectangleAround(a))) {
      return true;
    }
    if (!a.isRegular() || !b.isRegular()) {
      return unprepared(predicate, a, b, distance);
    }
    return switch (predicate) {
      case INTERSECTS -> a.intersects(b);
      case DISJOINT -> !a.intersects(b);
      case CONTAINS -> a.contains(b);
      case WITHIN -> b.contains(a);
      case COVERS -> a.covers(b);
      case COVERED_BY -> b.covers(a);
      case CROSSES -> a.crosses(b);
      case CONTAINS_PROPERLY -> a.contains(b) && unprepared(predicate, a, b, distance);
      case OVERLAPS, TOUCHES -> a.intersects(b) && unprepared(predicate, a, b, distance);
      case ENVELOPES_INTERSECT, EQUALS, ORDERING_EQUALS -> unprepared(predicate, a, b, distance);
      case WITHIN_DISTANCE, CLOSER_THAN ->
          distance >= 0 && a.isNearer(b, distance, () -> unprepared(predicate, a, b, distance));
    };
  }

  /** Tests the metres between two shapes on the globe, neither of which is empty. */
  public static boolean testOnSphere(
      SpatialPredicate predicate, PreparedShape a, PreparedShape b, double metres) {
    double apart = a.onSphere().metresTo(b.onSphere());
    return predicate == SpatialPredicate.CLOSER_THAN ? apart < metres : apart <= metres;
  }

  private static boolean unprepared(
      SpatialPredicate predicate, PreparedShape a, PreparedShape b, double distance) {
    return predicate.test(a.geometry(), b.geometry(), distance);
  }
}
