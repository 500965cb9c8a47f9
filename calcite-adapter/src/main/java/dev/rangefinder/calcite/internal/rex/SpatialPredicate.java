package dev.rangefinder.calcite.internal.rex;

import dev.rangefinder.region.SpatialRelation;
import java.util.Optional;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.runtime.SpatialTypeFunctions;
import org.locationtech.jts.geom.Geometry;

/** The tests that Calcite has for a pair of geometries. */
public enum SpatialPredicate {
  INTERSECTS("ST_Intersects", SpatialRelation.INTERSECTS),
  /** The complement of its {@link #relation}, and so the one test that far-apart pairs pass. */
  DISJOINT("ST_Disjoint", SpatialRelation.INTERSECTS),
  ENVELOPES_INTERSECT("ST_EnvelopesIntersect", SpatialRelation.ENVELOPES_INTERSECT),
  CONTAINS("ST_Contains", SpatialRelation.CONTAINS),
  CONTAINS_PROPERLY("ST_ContainsProperly", SpatialRelation.CONTAINS),
  COVERS("ST_Covers", SpatialRelation.CONTAINS),
  WITHIN("ST_Within", SpatialRelation.WITHIN),
  COVERED_BY("ST_CoveredBy", SpatialRelation.WITHIN),
  CROSSES("ST_Crosses", SpatialRelation.CROSSES),
  OVERLAPS("ST_Overlaps", SpatialRelation.OVERLAPS),
  TOUCHES("ST_Touches", SpatialRelation.TOUCHES),
  EQUALS("ST_Equals", SpatialRelation.EQUALS),
  ORDERING_EQUALS("ST_OrderingEquals", SpatialRelation.EQUALS),
  /** {@code ST_DWithin(a, b, d)}, or {@code ST_Distance(a, b) <= d}. */
  WITHIN_DISTANCE("ST_DWithin", SpatialRelation.INTERSECTS),
  /** {@code ST_Distance(a, b) < d}. */
  CLOSER_THAN("ST_Distance", SpatialRelation.INTERSECTS);

  private static final SpatialPredicate[] ALL = values();

  private final String function;
  private final SpatialRelation relation;

  SpatialPredicate(String function, SpatialRelation relation) {
    this.function = function;
    this.relation = relation;
  }

  /** Returns the predicate that a call makes, going by the function's name alone. */
  public static Optional<SpatialPredicate> of(RexCall call) {
    for (SpatialPredicate predicate : ALL) {
      if (predicate != CLOSER_THAN
          && predicate.function.equalsIgnoreCase(call.getOperator().getName())
          && call.getOperands().size() == (predicate.takesDistance() ? 3 : 2)) {
        return Optional.of(predicate);
      }
    }
    return Optional.empty();
  }

  /** The relation by which the predicate is estimated. */
  public SpatialRelation relation() {
    return relation;
  }

  /** Whether the predicate has a distance as well as two geometries. */
  public boolean takesDistance() {
    return this == WITHIN_DISTANCE || this == CLOSER_THAN;
  }

  /**
   * Returns exactly what Calcite's function does, to which EMPTY is at distance 0 from anything.
   */
  public boolean test(Geometry left, Geometry right, double distance) {
    return switch (this) {
      case INTERSECTS -> SpatialTypeFunctions.ST_Intersects(left, right);
      case DISJOINT -> SpatialTypeFunctions.ST_Disjoint(left, right);
      case ENVELOPES_INTERSECT -> SpatialTypeFunctions.ST_EnvelopesIntersect(left, right);
      case CONTAINS -> SpatialTypeFunctions.ST_Contains(left, right);
      case CONTAINS_PROPERLY -> SpatialTypeFunctions.ST_ContainsProperly(left, right);
      case COVERS -> SpatialTypeFunctions.ST_Covers(left, right);
      case WITHIN -> SpatialTypeFunctions.ST_Within(left, right);
      case COVERED_BY -> left.coveredBy(right);
      case CROSSES -> SpatialTypeFunctions.ST_Crosses(left, right);
      case OVERLAPS -> SpatialTypeFunctions.ST_Overlaps(left, right);
      case TOUCHES -> SpatialTypeFunctions.ST_Touches(left, right);
      case EQUALS -> SpatialTypeFunctions.ST_Equals(left, right);
      case ORDERING_EQUALS -> SpatialTypeFunctions.ST_OrderingEquals(left, right);
      case WITHIN_DISTANCE -> SpatialTypeFunctions.ST_DWithin(left, right, distance);
      case CLOSER_THAN -> SpatialTypeFunctions.ST_Distance(left, right) < distance;
    };
  }
}
