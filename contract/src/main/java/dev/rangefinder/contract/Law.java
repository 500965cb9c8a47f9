package dev.rangefinder.contract;

/** What a paper's algorithm may be unable to keep. The rest of the contract binds every kind. */
public enum Law {
  /** Over points, an estimate never falls as the region grows. */
  GROWS_OVER_POINTS,
  /** Nor does it over geometries with an extent. */
  GROWS_OVER_BOXES,
  /** Over points, the two halves of a split range add up. */
  HALVES_ADD_UP,
  /** A window round all rows gives their number, and not only an estimate of it. */
  WHOLE_DOMAIN,
  /** A window beside the rows, or between two far clusters, gives about 0. */
  EMPTY_WHERE_NO_ROWS_ARE,
  /** A point under a stack of polygons finds them. */
  PROBES_STACKS,
  /** A table of up to five rows is right to within a row. */
  TINY_TABLES
}
