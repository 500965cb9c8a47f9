package dev.rangefinder.internal.kind.clusters.place;

import dev.rangefinder.region.Region;

/** A column or another place whose values are sampled in a place's cells, as codes of one byte. */
sealed interface Attribute permits ColumnCodes, PlaceCodes {
  /** The share of the table's rows that have each code. */
  double[] shares();

  /** Whether neighbouring codes stand for neighbouring values. */
  boolean isOrdered();

  /** Whether a single condition tests this attribute. */
  boolean isTestedBy(Region atom);

  /** The share of the rows with each code that lie in a region that tests only this attribute. */
  double[] passing(Region region);
}
