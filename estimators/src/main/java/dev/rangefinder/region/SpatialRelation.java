package dev.rangefinder.region;

/** How one geometry stands to another. Disjointness is the complement of {@link #INTERSECTS}. */
public enum SpatialRelation {
  /** They share a point, or come within a stated distance of each other. */
  INTERSECTS,
  /** Their bounding boxes share a point. */
  ENVELOPES_INTERSECT,
  /** The first contains or covers the second. */
  CONTAINS,
  /** The first is within or covered by the second. */
  WITHIN,
  /** As {@code ST_Crosses}. */
  CROSSES,
  /** As {@code ST_Overlaps}. */
  OVERLAPS,
  /** As {@code ST_Touches}. */
  TOUCHES,
  /** As {@code ST_Equals}. */
  EQUALS;

  /** The relation that holds with the two geometries swapped. */
  public SpatialRelation converse() {
    return this == CONTAINS ? WITHIN : this == WITHIN ? CONTAINS : this;
  }
}
