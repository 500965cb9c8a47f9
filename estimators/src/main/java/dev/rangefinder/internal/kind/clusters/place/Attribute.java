package dev.rangefinder.internal.kind.clusters.place;

import dev.rangefinder.region.Region;

/** Something that is sampled beside a place, as one of at most 256 codes. */
sealed interface Attribute permits ColumnCodes, PlaceCodes {
  /** The share of the table's rows that have each code. */
  double[] shares();

  /** Whether neighbouring codes stand for neighbouring values. */
  boolean isOrdered();

  /** Whether a single condition is on this. */
  boolean isTestedBy(Region atom);

  /** The share of the rows with each code that lie in a region on this alone. */
  double[] passing(Region region);
}
